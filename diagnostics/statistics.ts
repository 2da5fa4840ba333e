// What the tests of residuals, a fit's own checks and the predictive checks all measure. The values are
// known to be finite: validating them, on a first and uncompiled run, would add a third to a quick fit.
import { dot } from 'breakwise/numerics';
import { autocovariance, centre } from './convergence/index.js';

/** With a mean of 0 and a mean square of 1, or NaN throughout if the values are equal. */
export function standardised(values: Float64Array): Float64Array {
  const [out] = centre([values]).deviations;
  const sd = Math.sqrt(dot(out, out) / out.length);
  for (let t = 0; t < out.length; t++) out[t] /= sd;
  return out;
}

export function squaresOf(values: Float64Array): Float64Array {
  return values.map((x) => x * x);
}

/** The autocorrelation as a function of the lag. */
export function correlationsOf(values: Float64Array): (lag: number) => number {
  const covariance = autocovariance(centre([values]));
  const atZero = covariance(0);
  return (lag) => covariance(lag) / atZero;
}

/** Σ wₖ ρₖ² up to `lags`, by default with Ljung and Box's weights n (n + 2) / (n − k). */
export function portmanteau(
  values: Float64Array,
  lags: number,
  weight = (n: number, lag: number): number => (n * (n + 2)) / (n - lag),
): number {
  const correlation = correlationsOf(values);
  let total = 0;
  for (let lag = 1; lag <= lags; lag++) total += weight(values.length, lag) * correlation(lag) ** 2;
  return total;
}

/** The third and fourth standardised moments, each with divisor n. */
export function shapeOf(values: Float64Array): { skewness: number; kurtosis: number } {
  const scores = standardised(values);
  const squares = squaresOf(scores);
  const { length } = values;
  return { skewness: dot(squares, scores) / length, kurtosis: dot(squares, squares) / length };
}

/** Jarque and Bera's statistic, and the departure from the normal that adds most to it. */
export function abnormality(values: Float64Array) {
  const { skewness, kurtosis } = shapeOf(values);
  const [ofSkew, ofTails] = [skewness ** 2 / 6, (kurtosis - 3) ** 2 / 24];
  const cause = ofSkew > ofTails ? 'skewed' : kurtosis > 3 ? 'heavy' : 'light';
  return { statistic: values.length * (ofSkew + ofTails), cause } as const;
}
