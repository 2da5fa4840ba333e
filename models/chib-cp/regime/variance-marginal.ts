import type { Random } from 'breakwise';
import { LOG_TWO_PI, logGamma } from 'breakwise/numerics';
import { PRECISION_PRIOR, type RegressionData } from '../../regression/index.js';

const { shape: SHAPE, rate: RATE } = PRECISION_PRIOR;

/** The log of the gamma prior's constant. */
export const logPriorConstant = (): number => SHAPE * Math.log(RATE) - logGamma(SHAPE);

/** Where the integrand is this far below its peak, in logs, it is left out. */
const NEGLIGIBLE = 14;

/**
 * One segment's posterior of v = log σ², with the coefficients integrated out. For m rows and p
 * coefficients its log density is, up to a constant, f(v) = g(v) − q(v), where
 *
 *     g = −(shape + m/2) v − ½ log |I + X′X / σ²|
 *     q = (rate + Q/2) / σ²,   Q = y′y − y′X (X′X + σ²I)⁻¹ X′y.
 *
 * Data in conflict with the coefficients' prior give f several modes. Both g and q decrease, so
 * f ≤ g(a) − q(b) on any [a, b], and a scan can skip stretches without missing a mode.
 */
export class VarianceMarginal {
  /** The packed cross-products of the segment last scanned. */
  readonly moments: Float64Array;
  /** No mode lies below this variance. */
  lowestMode = NaN;
  /** The variance at the highest node. */
  mode = NaN;

  private readonly work: Float64Array;
  private readonly inversePivots: Float64Array;
  private readonly constant = logPriorConstant();
  /** The nodes v and their f. Unless both ends are negligible, neighbours are `step` apart. */
  private readonly nodes: number[] = [];
  private readonly heights: number[] = [];
  private count = 0;
  private step = NaN;
  private top = NaN;
  /** shape + m/2. */
  private shape = NaN;
  /** q at the point last evaluated. */
  private penalty = NaN;

  constructor(private readonly data: RegressionData) {
    this.moments = new Float64Array(data.moments.size);
    this.work = new Float64Array(data.moments.size);
    this.inversePivots = new Float64Array(data.width);
  }

  /** The log evidence of rows [from, to), by the trapezoid rule, to about 10⁻⁵. */
  logEvidence(from: number, to: number): number {
    this.scan(from, to);
    const { heights, top } = this;
    let total = 0;
    for (let i = 0; i < this.count; i++) total += Math.exp(heights[i] - top);
    return this.constant - 0.5 * (to - from) * LOG_TWO_PI + top + Math.log(total * this.step);
  }

  /** A draw of the variance of rows [from, to), by rejection from a bound between each two nodes. */
  draw(from: number, to: number, random: Random): number {
    this.scan(from, to);
    const { nodes, heights, step, top } = this;
    // Within a step of a mode, −f″ ≤ (shape + p/8) · e^step.
    const bulge = ((this.shape + this.data.width / 8) * Math.exp(step) * step * step) / 8;
    const bounds = nodes.slice(1, this.count).map((_, i) => {
      return Math.exp(Math.max(heights[i], heights[i + 1]) + bulge - top);
    });
    for (;;) {
      const cell = random.categorical(bounds);
      const v = nodes[cell] + step * random.uniform();
      if (random.uniform() * bounds[cell] < Math.exp(this.height(v) - top)) return Math.exp(v);
    }
  }

  private scan(from: number, to: number): void {
    this.data.moments.segment(from, to, this.moments);
    const shape = (this.shape = SHAPE + (to - from) / 2);
    const step = (this.step = 1.15 / Math.sqrt(shape + 2));
    // g falls at least this fast and q no faster than q, so f cannot rise once q is below it.
    const leastFall = SHAPE + Math.max(0, to - from - this.data.width) / 2;
    // The variance that takes y for pure noise is the other likely mode.
    let top = this.height(Math.log((RATE + this.moments[this.moments.length - 1] / 2) / shape));
    let v = this.leftEnd();
    let height = this.height(v);
    let best = 0;
    this.count = 0;
    for (let stride = 1; ; v += stride * step) {
      this.nodes[this.count] = v;
      this.heights[this.count] = height;
      if (height > this.heights[best]) best = this.count;
      this.count++;
      top = Math.max(top, height);
      const floor = top - NEGLIGIBLE;
      const ceiling = height + this.penalty;
      if (!(ceiling >= floor) || (height < floor && this.penalty <= leastFall)) break;
      for (stride = height < floor ? 2 * stride : 1; ; stride /= 2) {
        height = this.height(v + stride * step);
        if (stride === 1 || ceiling - this.penalty < floor) break;
      }
    }
    this.top = top;
    this.mode = Math.exp(this.nodes[best]);
  }

  /** Q only grows with σ², so left of the lowest mode f falls at least as an inverse gamma does. */
  private leftEnd(): number {
    const tiny = RATE / this.shape / 100;
    this.height(Math.log(tiny));
    this.lowestMode = (this.penalty * tiny) / this.shape;
    const depth = NEGLIGIBLE / this.shape;
    return Math.log(this.lowestMode / (1 + depth + Math.sqrt(2 * depth)));
  }

  /** f(v), from the LDL′ factorisation of the moments with σ² added: its last pivot is Q. */
  private height(v: number): number {
    const { moments, work, inversePivots } = this;
    const { width } = this.data;
    const variance = Math.exp(v);
    const precision = 1 / variance;
    let logDeterminant = 0;
    let determinant = 1;
    for (let i = 0, row = 0; ; row += ++i) {
      let pivot = moments[row + i];
      for (let j = 0, other = 0; j < i; other += ++j) {
        let value = moments[row + j];
        for (let k = 0; k < j; k++) value -= work[row + k] * work[other + k] * inversePivots[k];
        work[row + j] = value;
        pivot -= value * value * inversePivots[j];
      }
      if (pivot < 0) pivot = 0;
      if (i === width) {
        this.penalty = (RATE + pivot / 2) * precision;
        return -this.shape * v - 0.5 * (logDeterminant + Math.log(determinant)) - this.penalty;
      }
      inversePivots[i] = 1 / (pivot + variance);
      determinant *= 1 + pivot * precision;
      if (determinant > 1e150) {
        logDeterminant += Math.log(determinant);
        determinant = 1;
      }
    }
  }
}
