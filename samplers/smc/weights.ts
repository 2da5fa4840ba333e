import type { Random } from 'breakwise';
import { logSumExp } from 'breakwise/numerics';

/** Weights that add up to 1. */
export function normalized(logWeights: Float64Array): Float64Array {
  const total = logSumExp(logWeights);
  return logWeights.map((logWeight) => Math.exp(logWeight - total));
}

/** Kish's effective size, as a share of the particles. */
export function effectiveShare(logWeights: Float64Array): number {
  const squares = normalized(logWeights).reduce((total, weight) => total + weight * weight, 0);
  return 1 / (squares * logWeights.length) || 0;
}

/** `count` ascending indices, each drawn within 1 of its expected number of times. */
export function systematicResample(
  weights: Float64Array,
  count: number,
  random: Random,
): Int32Array {
  const chosen = new Int32Array(count);
  const offset = random.uniform();
  const last = weights.findLastIndex((weight) => weight > 0);
  for (let i = 0, index = 0, reached = weights[0]; i < count; i++) {
    while (reached * count < i + offset && index < last) reached += weights[++index];
    chosen[i] = index;
  }
  return chosen;
}

/**
 * The largest rise in the exponent, up to `most`, that keeps the effective size at `share` of the
 * particles with a positive likelihood. The search is in the logarithm: under a heavy-tailed prior
 * the first rise can be 10⁻³⁰.
 */
export function nextRise(logLikelihoods: Float64Array, most: number, share: number): number {
  const possible = logLikelihoods.filter(Number.isFinite);
  const keeps = (rise: number): boolean =>
    effectiveShare(possible.map((value) => rise * value)) >= share;
  if (keeps(most)) return most;
  let low = Math.log(1e-300);
  for (let high = Math.log(most); high - low > 1e-3;) {
    const middle = (low + high) / 2;
    if (keeps(Math.exp(middle))) low = middle;
    else high = middle;
  }
  return Math.exp(low);
}

/**
 * The relative variance of the mean of some weights. Particles of one family (a chain, or the
 * copies of one ancestor) are correlated, so it is estimated from the families' totals.
 */
export function relativeVariance(logWeights: Float64Array, families: Int32Array): number {
  const weights = normalized(logWeights);
  let variance = 0;
  for (let i = 0, excess = 0; i < weights.length; i++) {
    excess += weights[i] - 1 / weights.length;
    if (families[i] === families[i + 1]) continue;
    variance += excess * excess;
    excess = 0;
  }
  return variance;
}
