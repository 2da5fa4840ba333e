// Covariances of z = u / φ(B), where u is fractional noise. Sowell's formula needs the roots of φ,
// and fails when they repeat or are zero. Nothing here uses them.
import { noiseVariance } from './fractional-noise.js';
import type { Process } from './process.js';

/** The trapezoid rule's step. Its error is about exp(−π² / STEP). */
const STEP = 0.25;

/**
 * Fills `cross` with c(k) = Cov(uₜ₊ₖ, zₜ). With γ the autocovariances of u, the recursion
 * c(k) = γ(k) + Σ φᵢ c(k + i) is stable downwards. It starts from integrals at the last p lags.
 */
export function crossCovariances({ d, ar }: Process, cross: Float64Array): void {
  cross[0] = noiseVariance(d);
  for (let k = 1; k < cross.length; k++) cross[k] = cross[k - 1] * ((k - 1 + d) / (k - d));
  const first = cross.length - ar.length;
  for (let k = first; k < cross.length; k++) cross[k] *= averageGain(d, ar, k);
  for (let k = first - 1; k >= 0; k--) {
    let value = cross[k];
    for (let i = 0; i < ar.length; i++) value += ar[i] * cross[k + 1 + i];
    cross[k] = value;
  }
}

/**
 * The autocovariances g of z at lags below `count`, from g(k) − Σ φᵢ g(k − i) = c(k). Levinson's
 * recursion, run backwards, takes these equations down one order at a time.
 */
export function autoregressiveCovariances(
  ar: readonly number[],
  cross: ArrayLike<number>,
  count: number,
): number[] {
  const p = ar.length;
  let covariances: number[] = [];
  if (p > 0) {
    const partial = ar[p - 1];
    const lowered = (own: number, mirror: number): number =>
      (own + partial * mirror) / (1 - partial * partial);
    covariances = autoregressiveCovariances(
      ar.slice(0, -1).map((a, i) => lowered(a, ar[p - 2 - i])),
      ar.map((_, k) => lowered(cross[k], cross[p - k])),
      p,
    );
  }
  for (let k = p; k < count; k++) {
    covariances.push(ar.reduce((total, a, i) => total + a * covariances[k - 1 - i], cross[k]));
  }
  return covariances;
}

/**
 * c(k) / γ(k), for k ≥ 1. As γ(k + j) / γ(k) is the j-th moment of X ~ Beta(k + d, 1 − 2d), the
 * ratio is E[1 / φ(X)]. In v = log(−log X) the integrand has no pole within π/2 of the real line,
 * wherever the roots of φ are, so the trapezoid rule is exact to rounding.
 */
function averageGain(d: number, ar: readonly number[], lag: number): number {
  let [total, mass, weight, gain] = [0, 0, 0, 0];
  for (let s = 50 / (lag + d); s > 1e-18; s *= Math.exp(-STEP)) {
    const x = Math.exp(-s);
    weight = s * Math.exp(-(lag + d) * s) * (-Math.expm1(-s)) ** (-2 * d);
    gain = 1 / (1 - ar.reduceRight((sum, a) => (sum + a) * x, 0));
    total += weight * gain;
    mass += weight;
  }
  // From here on X is 1 to rounding, and the weights are a geometric series.
  const rest = weight / Math.expm1((1 - 2 * d) * STEP);
  return (total + rest * gain) / (mass + rest);
}
