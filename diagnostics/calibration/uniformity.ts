import { betaCdf, sum } from 'breakwise/numerics';
import { percent, worstOf } from './experiment.js';

/** Bias fills one end of a histogram of ranks. */
const LOWER_SHARES = [0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95];
/** A posterior that is too narrow fills both ends, and one that is too wide empties them. */
const OUTER_SHARES = [0.05, 0.1, 0.2, 0.5];

/** Exact binomial tests of the counts at the ends of a histogram, with Bonferroni's adjustment. */
export function uniformity(counts: readonly number[]): { pValue: number; finding: string } {
  const total = sum(counts);
  const test = (part: string, bins: readonly number[]): { pValue: number; finding: string } => {
    const share = bins.length / counts.length;
    const seen = percent(sum(bins) / total);
    return {
      pValue: binomialTest(sum(bins), total, share),
      finding: `the true value fell in the ${part} ${percent(share)} of the draws ${seen} of the time`,
    };
  };
  const binsIn = (share: number): number => Math.round(share * counts.length);
  return worstOf([
    ...LOWER_SHARES.map((share) => test('lowest', counts.slice(0, binsIn(share)))),
    ...OUTER_SHARES.map((share) => {
      const end = binsIn(share / 2);
      return test('outer', [...counts.slice(0, end), ...counts.slice(counts.length - end)]);
    }),
  ]);
}

/** Twice the smaller tail, where P(X ≥ k) is the Beta(k, n − k + 1) cdf at p. */
function binomialTest(count: number, trials: number, p: number): number {
  const atLeast = (k: number, chance: number): number => {
    return k === 0 ? 1 : betaCdf(chance, k, trials - k + 1);
  };
  return Math.min(1, 2 * Math.min(atLeast(count, p), atLeast(trials - count, 1 - p)));
}
