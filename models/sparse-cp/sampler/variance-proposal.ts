import type { Prior, Random } from 'breakwise';
import { gammaLogTail, logAddExp, logGamma } from 'breakwise/numerics';
import { drawTruncatedGamma } from 'breakwise/samplers';
import { PRECISION_PRIOR } from '../../regression/data.js';
import type { Blocks } from './blocks.js';
import type { SparseProblem } from '../prior.js';

/** Below 1, so that the proposal is a little wider than the conditional. */
const WIDENING = 0.92;
/** A run with a smaller shape than this says little, and is drawn from the prior some of the time. */
const WEAK_SHAPE = 2;
const PRIOR_SHARE = 0.3;
/** A draw is cut at the slab's upper end when its typical value is within this factor of it. */
const NEAR_CEILING = 4;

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
  /** The slab's upper end, or a like figure for one without. */
  private readonly reach: number;

  constructor(
    { slots, data, changes }: SparseProblem,
    private readonly blocks: Blocks,
  ) {
    this.shapes = new Float64Array(slots + 1);
    this.rates = new Float64Array(slots + 1);
    this.freedom = new Float64Array(slots + 1);
    this.ends = new Int32Array(data.width);
    this.slab = changes[data.width].slab;
    this.reach = Number.isFinite(this.slab.support[1]) ? this.slab.support[1] : 100;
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
   * follows it. Its upper end b keeps V above V′/b, and integrating out a V′ that says little
   * leaves the factor e^(−rate′ / bV), so that rate is passed back.
   */
  condition(squares: Float64Array, estimates: Float64Array, exponent: number): void {
    const { shapes, rates, reach } = this;
    const last = this.blocks.runCount - 1;
    for (let run = last; run >= 0; run--) {
      let shape = 0.5 * exponent * Math.max(0, this.freedom[run]) + (run < last ? 1 : 0);
      let rate = 0.5 * exponent * squares[run];
      shape += run === 0 ? PRECISION_PRIOR.shape : -1;
      if (run === 0) rate += PRECISION_PRIOR.rate;
      if (run < last && shapes[run + 1] < WEAK_SHAPE) rate += rates[run + 1] / reach;
      if (run > 0 && shape < WEAK_SHAPE)
        rate += (0.5 * estimates[run < last ? run + 1 : run - 1]) / reach;
      shapes[run] = Math.max(0.3, WIDENING * shape);
      rates[run] = WIDENING * rate;
    }
  }

  draw(random: Random, out: Float64Array): void {
    for (let run = 0; run < this.blocks.runCount; run++) {
      if (this.shapes[run] >= WEAK_SHAPE || random.uniform() >= PRIOR_SHARE)
        out[run] = this.drawFitted(run, out, random);
      else if (run === 0) out[run] = PRECISION_PRIOR.rate / random.gamma(PRECISION_PRIOR.shape);
      else out[run] = out[run - 1] * this.slab.sample(random);
    }
  }

  /** The density in the first variance and the ratios. */
  logDensity(variances: Float64Array): number {
    let total = 0;
    for (let run = 0; run < this.blocks.runCount; run++) {
      const variance = variances[run];
      const ceiling = this.ceiling(run, variances);
      let density = inverseGammaLogPdf(variance, this.shapes[run], this.rates[run]);
      if (ceiling < Infinity) density -= gammaLogTail(this.rates[run] / ceiling, this.shapes[run]);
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

  /** The largest variance that the slab allows a run, where its draw is cut there; else Infinity. */
  private ceiling(run: number, variances: Float64Array): number {
    const ceiling = run > 0 ? this.slab.support[1] * variances[run - 1] : Infinity;
    return NEAR_CEILING * this.rates[run] > ceiling * this.shapes[run] ? ceiling : Infinity;
  }

  private drawFitted(run: number, variances: Float64Array, random: Random): number {
    const ceiling = this.ceiling(run, variances);
    const variance = this.rates[run] / random.gamma(this.shapes[run]);
    if (!(variance > ceiling)) return variance;
    const law = { shape: this.shapes[run], rate: this.rates[run] };
    return 1 / drawTruncatedGamma(random, law, { lower: 1 / ceiling, upper: Infinity, weight: 1 });
  }
}
