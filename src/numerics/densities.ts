import { gammaTail } from './incomplete-gamma.js';
import { invertIncreasing } from './roots.js';
import { betaCdf, LOG_TWO_PI, logBeta, logGamma } from './special.js';

export function normalLogPdf(x: number, mean = 0, sd = 1): number {
  const z = (x - mean) / sd;
  return -0.5 * (LOG_TWO_PI + z * z) - Math.log(sd);
}

// A likelihood asks for the same degrees of freedom on every row.
let lastDf = NaN;
let lastConstant = NaN;

export function studentTLogPdf(x: number, df: number, location = 0, scale = 1): number {
  if (df !== lastDf) {
    lastDf = df;
    lastConstant = -logBeta(df / 2, 0.5) - 0.5 * Math.log(df);
  }
  const z = (x - location) / scale;
  return lastConstant - Math.log(scale) - 0.5 * (df + 1) * Math.log1p((z * z) / df);
}

export function studentTCdf(t: number, df: number): number {
  // The central form cancels in the tails, and the tail form near zero.
  if (t * t < 1) return 0.5 + 0.5 * Math.sign(t) * betaCdf((t * t) / (df + t * t), 0.5, df / 2);
  const tail = 0.5 * betaCdf(df / (df + t * t), df / 2, 0.5);
  return t > 0 ? 1 - tail : tail;
}

export function studentTQuantile(p: number, df: number): number {
  return invertIncreasing((t) => studentTCdf(t, df), p);
}

export function poissonLogPmf(count: number, rate: number): number {
  if (count < 0 || !Number.isInteger(count)) return -Infinity;
  return count === 0 ? -rate : count * Math.log(rate) - rate - logGamma(count + 1);
}

/** The probability that a chi-square variate exceeds x. */
export function chiSquareTail(x: number, df: number): number {
  return gammaTail(x / 2, df / 2);
}
