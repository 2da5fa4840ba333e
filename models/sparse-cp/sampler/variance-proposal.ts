import type { Prior, Random } from 'breakwise';
import { logAddExp, logGamma } from 'breakwise/numerics';
import { PRECISION_PRIOR } from '../../regression/data.js';
import type { Blocks } from './blocks.js';
import type { SparseProblem } from '../prior.js';

/** Below 1, so that the proposal is a little wider than the conditional. */
const WIDENING = 0.92;
/** A run with a smaller shape than this says little, and is drawn from the prior some of the time. */
const WEAK_SHAPE = 2;
const PRIOR_SHARE = 0.3;

export function inverseGammaLogPdf(x: number, shape: number, rate: number): number {
  return shape * Math.log(rate / x) - Math.log(x) - rate / x - logGamma(shape);
}

/** An inverse gamma for each run's variance, around the residuals of a pilot fit. */
export class VarianceProposal {
  private readonly shapes: Float64Array;
  private readonly rates: Float64Array;
  /** Rows of each run, less the coefficients that it has to determine. */
  private readonly freedom: Float64Array;
  private readonly ends: Int32Array;
  private readonly slab: Prior;

  constructor(
    { slots, data, changes }: SparseProblem,
    private readonly blocks: Blocks,
  ) {
    this.shapes = new Float64Array(slots + 1);
    this.rates = new Float64Array(slots + 1);
    this.freedom = new Float64Array(slots + 1);
    this.ends = new Int32Array(data.width);
    this.slab = changes[data.width].slab;
  }

  /** Spreads each free coefficient's degree of freedom over the rows up to its next jump. */
  countFreedom(): void {
    const { freedom, ends } = this;
    const { blockStart, blockRun, freeBlock, freeParameter, runRows, runCount } = this.blocks;
    for (let run = 0; run < runCount; run++) freedom[run] = runRows[run];
    for (let j = 0; j < ends.length; j++) ends[j] = this.blocks.blockCount;
    for (let d = this.blocks.freeCount - 1; d >= 0; d--) {
      const end = ends[freeParameter[d]];
      const share = 1 / (blockStart[end] - blockStart[freeBlock[d]]);
      for (let block = freeBlock[d]; block < end; block++) {
        freedom[blockRun[block]] -= share * (blockStart[block + 1] - blockStart[block]);
      }
      ends[freeParameter[d]] = freeBlock[d];
    }
  }

  /** Point estimates. A run with hardly any freedom borrows from the whole sample. */
  estimate(squares: Float64Array, typical: number, out: Float64Array): void {
    for (let run = 0; run < this.blocks.runCount; run++) {
      const freedom = Math.max(0, this.freedom[run]);
      const borrowed = freedom < 3 ? 0.5 : 1e-14;
      out[run] = (squares[run] + borrowed * typical) / (freedom + borrowed);
    }
  }

  /**
   * A flat slab on the ratio V′/V has density 1/V in V′, so a run gains one in shape when another
   * follows it. It also bounds V from below by a share of V′, which the added rate imitates.
   */
  condition(squares: Float64Array, estimates: Float64Array, exponent: number): void {
    const last = this.blocks.runCount - 1;
    for (let run = 0; run <= last; run++) {
      let shape = 0.5 * exponent * Math.max(0, this.freedom[run]) + (run < last ? 1 : 0);
      let rate = 0.5 * exponent * squares[run];
      shape += run === 0 ? PRECISION_PRIOR.shape : -1;
      if (run === 0) rate += PRECISION_PRIOR.rate;
      else if (shape < WEAK_SHAPE) rate += 0.005 * estimates[run < last ? run + 1 : run - 1];
      this.shapes[run] = Math.max(0.3, WIDENING * shape);
      this.rates[run] = WIDENING * rate;
    }
  }

  draw(random: Random, out: Float64Array): void {
    for (let run = 0; run < this.blocks.runCount; run++) {
      if (this.shapes[run] >= WEAK_SHAPE || random.uniform() >= PRIOR_SHARE) {
        out[run] = this.rates[run] / random.gamma(this.shapes[run]);
      } else if (run === 0) out[run] = PRECISION_PRIOR.rate / random.gamma(PRECISION_PRIOR.shape);
      else out[run] = out[run - 1] * this.slab.sample(random);
    }
  }

  /** The density in the first variance and the ratios. */
  logDensity(variances: Float64Array): number {
    let total = 0;
    for (let run = 0; run < this.blocks.runCount; run++) {
      const variance = variances[run];
      let density = inverseGammaLogPdf(variance, this.shapes[run], this.rates[run]);
      if (run > 0) density += Math.log(variances[run - 1]);
      if (this.shapes[run] < WEAK_SHAPE) {
        const prior =
          run === 0
            ? inverseGammaLogPdf(variance, PRECISION_PRIOR.shape, PRECISION_PRIOR.rate)
            : this.slab.logDensity(variance / variances[run - 1]);
        density = logAddExp(Math.log(1 - PRIOR_SHARE) + density, Math.log(PRIOR_SHARE) + prior);
      }
      total += density;
    }
    return total;
  }
}
