import { logSumExp } from 'breakwise/numerics';
import { expect } from 'vitest';

/** Every ascending choice of `count` rows from `first` to rows − 1. */
export function placings(count, rows, first = 1) {
  if (count === 0) return [[]];
  return Array.from({ length: Math.max(0, rows - first) }, (_, i) => first + i).flatMap((row) =>
    placings(count - 1, rows, row + 1).map((rest) => [row, ...rest]),
  );
}

/** The posterior of break rows by brute force, from a weight for rows [from, to) as regime k. */
export function enumerate(count, rows, durations, logWeight) {
  const all = placings(count, rows);
  const logs = all.map((breaks) =>
    [...breaks, rows].reduce((total, to, k) => {
      const from = breaks[k - 1] ?? 0;
      return total + logWeight(from, to, k) + (k < count ? durations.logFinished(to - from) : 0);
    }, 0),
  );
  const logTotal = logSumExp(logs);
  return { logTotal, law: new Map(all.map((b, i) => [b.join(), Math.exp(logs[i] - logTotal)])) };
}

/** Checks how often `draw` gives each placing, to 4.5 standard errors of independent draws. */
export function expectLaw(law, draws, draw) {
  const counts = new Map();
  for (let i = 0; i < draws; i++) {
    const key = draw().join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  for (const key of counts.keys()) expect(law.get(key), key).toBeGreaterThan(0);
  for (const [key, p] of law) {
    const error = Math.abs((counts.get(key) ?? 0) - p * draws);
    expect(error, key).toBeLessThan(4.5 * Math.sqrt(draws * p * (1 - p)) + 3);
  }
}
