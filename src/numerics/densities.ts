// Log densities, with R's parameters. A likelihood calls one on every row, so those for which stdlib
// takes several times as long are written out. bench/cases/densities.ts times them.
import betaLog from '@stdlib/stats-base-dists-beta-logpdf';
import exponentialLog from '@stdlib/stats-base-dists-exponential-logpdf';
import laplaceLog from '@stdlib/stats-base-dists-laplace-logpdf';
import { atExtreme } from './extremes.js';
import { LOG_TWO_PI, logBeta, logGammaOfShape } from './special.js';

// A likelihood asks for the same scale on every row of a regime.
const lastScale = new Float64Array(2).fill(NaN);

function logOf(scale: number): number {
  if (scale !== lastScale[0]) lastScale[1] = Math.log((lastScale[0] = scale));
  return lastScale[1];
}

/** R's `dnorm`, in logs. */
export function normalLogPdf(x: number, mean = 0, sd = 1): number {
  const z = (x - mean) / sd;
  const value = -0.5 * (LOG_TWO_PI + z * z) - logOf(sd);
  return Number.isNaN(value) ? atExtreme([x, mean], [sd]) : value;
}

// And for the same degrees of freedom.
let lastDf = NaN;
let lastConstant = NaN;

/** R's `dt`, in logs, shifted and scaled. The variance is scale² · df / (df − 2). */
export function studentTLogPdf(x: number, df: number, location = 0, scale = 1): number {
  if (df !== lastDf) {
    lastDf = df;
    lastConstant = -logBeta(df / 2, 0.5) - 0.5 * Math.log(df);
  }
  const z = (x - location) / scale;
  const value = lastConstant - logOf(scale) - 0.5 * (df + 1) * Math.log1p((z * z) / df);
  if (!Number.isNaN(value)) return value;
  return df === Infinity ? normalLogPdf(x, location, scale) : atExtreme([x, location], [df, scale]);
}

/** The log of exp(−|x − location| / scale) / (2 · scale). */
export function laplaceLogPdf(x: number, location = 0, scale = 1): number {
  const value = laplaceLog(x, location, scale);
  return Number.isNaN(value) ? atExtreme([x, location], [scale]) : value;
}

/** R's `dexp`, in logs. */
export function exponentialLogPdf(x: number, rate = 1): number {
  const value = exponentialLog(x, rate);
  return Number.isNaN(value) ? atExtreme([x], [rate]) : value;
}

/** R's `dgamma`, in logs. The mean is shape / rate. */
export function gammaLogPdf(x: number, shape: number, rate = 1): number {
  if (shape === 1) return exponentialLogPdf(x, rate);
  const scaled = rate * x;
  const value = Math.log(rate) + (shape - 1) * Math.log(scaled) - scaled - logGammaOfShape(shape);
  return isDensity(value, x, shape) ? value : atExtreme([x], [shape, rate]);
}

/** R's `dweibull`, in logs. */
export function weibullLogPdf(x: number, shape: number, scale = 1): number {
  if (shape === 1) return exponentialLogPdf(x, 1 / scale);
  const logRatio = Math.log(x / scale);
  const value = Math.log(shape / scale) + (shape - 1) * logRatio - Math.exp(shape * logRatio);
  return isDensity(value, x, shape) ? value : atExtreme([x], [shape, scale]);
}

/** R's `dlnorm`, in logs. */
export function logNormalLogPdf(x: number, meanLog = 0, sdLog = 1): number {
  const logX = Math.log(x);
  return x > 0 ? normalLogPdf(logX, meanLog, sdLog) - logX : atExtreme([x, meanLog], [sdLog]);
}

/** R's `dbeta`, in logs. */
export function betaLogPdf(x: number, a: number, b: number): number {
  const value = betaLog(x, a, b);
  return value < Infinity || ((x === 0 || x === 1) && value > 0) ? value : atExtreme([x], [a, b]);
}

/** A density on the positive numbers is infinite only at zero. Elsewhere that is an overflow. */
function isDensity(value: number, x: number, shape: number): boolean {
  return shape > 0 && (x > 0 ? value < Infinity : x === 0 && !Number.isNaN(value));
}
