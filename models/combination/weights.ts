// Weights, not yet normalised, by the row τ at which a window starts, counted from 0. Only the
// MSFE scheme uses the whole sample: the others take row τ − 1 to be the last before a break.
import { sum } from 'breakwise/numerics';
import type { Windows } from './windows.js';

export function equalWeights({ count }: Windows): Float64Array {
  return new Float64Array(count).fill(1, 1);
}

export function locationWeights({ count }: Windows): Float64Array {
  return new Float64Array(count).map((_, start) => start);
}

/** How far the reverse-ordered CUSUM of squares lies from what it would be without a break. */
export function rocWeights({ count, surprises }: Windows): Float64Array {
  const weights = new Float64Array(count);
  const total = sum(surprises);
  for (let start = count - 1, later = 0; start > 0; start--) {
    later += surprises[start];
    weights[start] = Math.abs(later / total - (count - start) / (count - 1));
  }
  return weights;
}

export function rocLocationWeights(windows: Windows): Float64Array {
  return rocWeights(windows).map((weight, start) => weight * start);
}

/** The inverse of each start's mean squared error over the rows of `validationErrors`. */
export function msfeWeights({ count }: Windows, errors: readonly Float64Array[]): Float64Array {
  const starts = count - 1 - errors.length;
  const totals = new Float64Array(starts);
  for (let i = 0; i < errors.length; i++) {
    const byLength = errors[i];
    for (let start = 0; start < starts; start++) totals[start] += byLength[starts + i - start];
  }
  // A start that forecast without error takes all the weight.
  const least = totals.reduce((a, b) => Math.min(a, b));
  return totals.map((total) => (total === least ? 1 : least / total));
}
