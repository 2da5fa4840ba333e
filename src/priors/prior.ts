import type { Random } from '../numerics/random.js';

/** A distribution on the real line, as a value that can be sampled, evaluated and swapped. */
export interface Prior {
  readonly name: string;
  /** The interval outside which the density is zero. Either end may be infinite. */
  readonly support: readonly [lower: number, upper: number];
  /** The normalised log density; −Infinity outside the support. */
  logDensity(x: number): number;
  sample(random: Random): number;
  cdf(x: number): number;
}
