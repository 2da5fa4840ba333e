import { onTestFinished, vi } from 'vitest';

/** Holds `performance.now()` still until the test ends. `set` moves it to so many seconds from now. */
export function stoppedClock() {
  const start = performance.now();
  const now = vi.spyOn(performance, 'now').mockReturnValue(start);
  onTestFinished(() => now.mockRestore());
  return { set: (seconds) => now.mockReturnValue(start + 1000 * seconds) };
}
