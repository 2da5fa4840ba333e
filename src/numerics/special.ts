// The only module that imports stdlib. The build bundles these functions, and makes the large and
// rarely called ones load on first use (scripts/build/lazy-stdlib.js).
import betainc from '@stdlib/math-base-special-betainc';
import psi from '@stdlib/math-base-special-digamma';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import erfcx from '@stdlib/math-base-special-erfcx';
import gammaln from '@stdlib/math-base-special-gammaln';

export const LOG_TWO_PI = Math.log(2 * Math.PI);

export const logGamma: (x: number) => number = gammaln;

export const digamma: (x: number) => number = psi;

export function logBeta(a: number, b: number): number {
  return gammaln(a) + gammaln(b) - gammaln(a + b);
}

/** The regularised incomplete beta function, which is the cdf of Beta(a, b). */
export function betaCdf(x: number, a: number, b: number): number {
  return x <= 0 ? 0 : x >= 1 ? 1 : betainc(x, a, b, true, false);
}

export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** log Φ(z), accurate far into the lower tail. */
export function normalLogCdf(z: number): number {
  if (z > -5) return Math.log1p(-normalCdf(-z));
  return Math.log(0.5 * erfcx(-z * Math.SQRT1_2)) - 0.5 * z * z;
}

export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}
