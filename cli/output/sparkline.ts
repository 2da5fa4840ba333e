import type { ParameterPath } from 'breakwise/diagnostics';

const BARS = '▁▂▃▄▅▆▇█';

/** A median path in block characters. The scale is never finer than its bands, so noise stays flat. */
export function sparkline({ q05, q50, q95 }: ParameterPath): string {
  const lowest = Math.min(...q50);
  const band = Math.min(...q95.map((upper, i) => upper - q05[i]));
  const range = Math.max(Math.max(...q50) - lowest, 2 * band) || 1;
  return Array.from(q50, (level) => BARS[Math.round((7 * (level - lowest)) / range)]).join('');
}
