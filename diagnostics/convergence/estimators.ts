// Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Each takes chains that are not constant.
import { variance } from 'breakwise/numerics';
import { autocovariance, type Centred } from './autocovariance.js';

/** R-hat: the root of the pooled variance over the variance within chains. It can be infinite. */
export function scaleReduction(chains: Centred): number {
  const { within, pooled } = variances(chains, autocovariance(chains)(0));
  return Math.sqrt(pooled / within);
}

/**
 * The number of independent draws that would estimate the mean as well. Autocorrelations are summed
 * in pairs while a pair is positive, and no pair may exceed the one before (Geyer 1992).
 */
export function effectiveSize(chains: Centred): number {
  const { length } = chains.deviations[0];
  const covariance = autocovariance(chains);
  const { within, pooled } = variances(chains, covariance(0));
  const correlation = (lag: number): number => 1 - (within - covariance(lag)) / pooled;

  let lag = 0;
  let even = 1;
  let pair = even + correlation(1);
  let smallest = Infinity;
  let total = 0;
  while (pair > 0 && lag < length - 5) {
    smallest = Math.min(smallest, pair);
    total += smallest;
    lag += 2;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  // The even term of the last pair counts once, which steadies the estimate for antithetic chains.
  // Where no pair was summed, the draws count for half, as in R's posterior.
  const time = lag === 0 ? 2 : 2 * total - 1 + (pair >= 0 || even > 0 ? even : 0);
  const size = chains.deviations.length * length;
  return size / Math.max(time, 1 / Math.log10(size));
}

function variances(
  { means, deviations }: Centred,
  meanSquare: number,
): { within: number; pooled: number } {
  const { length } = deviations[0];
  const between = means.length > 1 ? variance(means) : 0;
  return { within: (meanSquare * length) / (length - 1), pooled: meanSquare + between };
}
