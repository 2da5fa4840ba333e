import type { Random } from 'breakwise';
import { logBeta } from 'breakwise/numerics';

/** A law on the non-empty sets of parameters that favours small sets and the full one. */
export class MarkSets {
  private readonly sizes: Float64Array;
  private readonly logSets: Float64Array;

  constructor(private readonly count: number) {
    const weight = (size: number): number =>
      size === 0 ? 0 : size ** -1.3 + (size === count ? 0.1 : 0);
    const weights = Float64Array.from({ length: count + 1 }, (_, size) => weight(size));
    const total = weights.reduce((a, b) => a + b);
    this.sizes = weights.map((value) => value / total);
    // 1 / C(n, k) = (n + 1) · B(k + 1, n − k + 1).
    this.logSets = this.sizes.map(
      (p, k) => Math.log(p * (count + 1)) + logBeta(k + 1, count - k + 1),
    );
  }

  /** Writes a set as flags from `marks[at]`, and returns its size. */
  draw(marks: Uint8Array, at: number, random: Random): number {
    const size = random.categorical(this.sizes);
    for (let j = 0, left = size; j < this.count; j++) {
      marks[at + j] = +(random.uniform() * (this.count - j) < left);
      left -= marks[at + j];
    }
    return size;
  }

  /** The log probability of one set of this size. */
  logProbability(size: number): number {
    return this.logSets[size];
  }
}
