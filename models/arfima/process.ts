/** φ(B) (1 − B)ᵈ y = θ(B) e, with φ(B) = 1 − Σ arᵢ Bⁱ and θ(B) = 1 + Σ maⱼ Bʲ. */
export interface Process {
  d: number;
  ar: number[];
  ma: number[];
}

/** The AR and MA orders, p and q. */
export type Order = readonly [p: number, q: number];

/** The values of d to search. */
export type Range = 'any' | 'nonNegative';

const MAX_D = 0.4999;
const MAX_PARTIAL = 1 - 1e-6;

/**
 * The optimiser's point is −log(½ − d), then the inverse tanh of the partial autocorrelations of
 * φ and of θ. So every point is stationary and invertible, and the likelihood, which falls like
 * log(½ − d) and log(1 − φ²) at the edges, stays close to quadratic.
 */
export function processAt(point: Float64Array, [p]: Order): Process {
  const partials = Array.from(point.subarray(1), Math.tanh);
  return {
    d: 0.5 - Math.exp(-point[0]),
    ar: fromPartials(partials.slice(0, p)),
    ma: negated(fromPartials(partials.slice(p))),
  };
}

export function pointAt(d: number, partials: readonly number[]): Float64Array {
  return Float64Array.of(-Math.log(0.5 - d), ...partials.map(Math.atanh));
}

export function boundsOf([p, q]: Order, range: Range): { lower: number[]; upper: number[] } {
  const corner = (d: number, partial: number): number[] => [
    ...pointAt(d, new Array<number>(p + q).fill(partial)),
  ];
  return {
    lower: corner(range === 'any' ? -MAX_D : 0, -MAX_PARTIAL),
    upper: corner(MAX_D, MAX_PARTIAL),
  };
}

/** The same process as a point of a higher order. */
export function embed(point: Float64Array, from: Order, to: Order): Float64Array {
  const padded = new Float64Array(1 + to[0] + to[1]);
  padded.set(point.subarray(0, 1 + from[0]));
  padded.set(point.subarray(1 + from[0]), 1 + to[0]);
  return padded;
}

/** Overwrites x with (1 + Σ aᵢ Bⁱ) x, taking x as zero before its first term. */
export function multiplyByLags(x: Float64Array, a: readonly number[]): void {
  for (let t = x.length - 1; t > 0; t--) {
    let value = x[t];
    for (let i = Math.min(t, a.length); i > 0; i--) value += a[i - 1] * x[t - i];
    x[t] = value;
  }
}

/** Undoes `multiplyByLags`. */
export function divideByLags(x: Float64Array, a: readonly number[]): void {
  for (let t = 1; t < x.length; t++) {
    let value = x[t];
    for (let i = Math.min(t, a.length); i > 0; i--) value -= a[i - 1] * x[t - i];
    // A dying response would end in subnormal numbers, on which arithmetic is very slow.
    x[t] = Math.abs(value) < 1e-100 ? 0 : value;
  }
}

export function negated(coefficients: readonly number[]): number[] {
  return coefficients.map((coefficient) => -coefficient);
}

/** Levinson's recursion, from partial autocorrelations to autoregressive coefficients. */
function fromPartials(partials: readonly number[]): number[] {
  return partials.reduce<number[]>((lower, partial) => {
    return [...lower.map((a, i) => a - partial * lower[lower.length - 1 - i]), partial];
  }, []);
}
