import { normalLogPdf } from '../numerics/densities.js';
import { normalCdf, normalQuantile } from '../numerics/special.js';

/** The distribution of one future value, in the model's scale. */
export interface Predictive {
  readonly mean: number;
  readonly sd: number;
  logDensity(x: number): number;
  cdf(x: number): number;
  quantile(p: number): number;
  /** The continuous ranked probability score, where there is a closed form. */
  crps?(actual: number): number;
}

export function gaussianPredictive(mean: number, sd: number): Predictive {
  return {
    mean,
    sd,
    logDensity: (x) => normalLogPdf(x, mean, sd),
    cdf: (x) => normalCdf((x - mean) / sd),
    quantile: (p) => mean + sd * normalQuantile(p),
    crps(actual) {
      const z = (actual - mean) / sd;
      const density = Math.exp(normalLogPdf(z));
      return sd * (z * (2 * normalCdf(z) - 1) + 2 * density - 1 / Math.sqrt(Math.PI));
    },
  };
}
