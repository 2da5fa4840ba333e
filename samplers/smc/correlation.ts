import type { Quantity } from 'breakwise';
import { quantileOfSorted, sorted } from 'breakwise/numerics';

/**
 * How much of their past the particles keep over a move. Each quantity has two chains: its values
 * before and after. The result is the larger of the first quantity's correlation (the
 * log-likelihood's) and the upper quartile of all of them.
 */
export function persistence(quantities: Quantity[]): number {
  const all = quantities.map(({ chains }) => robustCorrelation(chains[0], chains[1]));
  const defined = sorted(all.filter(Number.isFinite));
  if (defined.length === 0) return 1;
  return Math.max(0, all[0] || 0, quantileOfSorted(defined, 0.75));
}

/** From the correlation c of lying above the median, which for Gaussians is (2/π)·asin ρ. */
function robustCorrelation(before: Float64Array, after: Float64Array): number {
  const median = quantileOfSorted(sorted(after), 0.5);
  let [first, second, both] = [0, 0, 0];
  for (let i = 0; i < before.length; i++) {
    if (before[i] > median) first++;
    if (after[i] > median) second++;
    if (before[i] > median && after[i] > median) both++;
  }
  const count = before.length;
  const spread = Math.sqrt(first * (count - first) * second * (count - second));
  return Math.sin(((Math.PI / 2) * (count * both - first * second)) / spread);
}
