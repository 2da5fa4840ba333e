// Algorithm 1 of Dufays and Rombouts: one change from its full conditional, which is the likelihood
// cut to the spike or to the slab. The component and the value are drawn together, by rejection.
import type { Random, SpikeAndSlab } from 'breakwise';
import { drawTruncatedGamma, drawTruncatedNormal, type WeightedInterval } from 'breakwise/samplers';

/**
 * Redraws changes under one prior. The slab is taken to be flat, and a Metropolis step corrects for
 * its true shape, so under the two-uniform prior every draw is kept.
 */
export class ChangeConditional {
  /** The spike and the flat slab, with their heights. */
  private readonly steps: Required<WeightedInterval>[];
  private readonly reciprocalSteps: WeightedInterval[];

  constructor(private readonly prior: SpikeAndSlab) {
    const { centre, spikeWidth, spikeWeight, slab, slabWeight } = prior;
    const atCentre = Math.exp(slab.logDensity(centre));
    const slabHeight = atCentre > 0 && atCentre < Infinity ? atCentre : 1;
    const half = spikeWidth / 2;
    this.steps = [
      { lower: centre - half, upper: centre + half, weight: spikeWeight / spikeWidth },
      { lower: slab.support[0], upper: slab.support[1], weight: slabWeight * slabHeight },
    ];
    this.reciprocalSteps = this.steps.map(({ lower, upper, weight }) => {
      return { lower: 1 / upper, upper: 1 / lower, weight };
    });
  }

  /** For a log-likelihood with this slope at the current value, and second derivative −precision. */
  difference(current: number, slope: number, precision: number, random: Random): number {
    if (precision === 0) return this.prior.sample(random);
    const likelihood = { mean: current + slope / precision, sd: precision ** -0.5 };
    return this.corrected(current, drawTruncatedNormal(random, likelihood, ...this.steps), random);
  }

  /** For the likelihood ratio^(−count / 2) · exp(−squares / (2 ratio)). */
  ratio(current: number, count: number, squares: number, random: Random): number {
    // Under a flat prior on the ratio, its reciprocal is gamma.
    const reciprocal = { shape: count / 2 - 1, rate: squares / 2 };
    if (reciprocal.shape > 0.1 || this.prior.slab.support[1] < Infinity) {
      const proposed = 1 / drawTruncatedGamma(random, reciprocal, ...this.reciprocalSteps);
      return this.corrected(current, proposed, random);
    }
    // So few rows leave a flat, unbounded slab improper, or nearly so. Propose from the prior.
    const proposed = this.prior.sample(random);
    const loss = count * Math.log(proposed / current) + squares * (1 / proposed - 1 / current);
    return random.accept(-loss / 2) ? proposed : current;
  }

  private corrected(current: number, proposed: number, random: Random): number {
    // Rounding can carry the current value just past the slab's end, where its weight is NaN.
    const logRatio = this.logWeight(proposed) - (this.logWeight(current) || 0);
    return random.accept(logRatio) ? proposed : current;
  }

  /** The log of the prior's density over the steps' height. */
  private logWeight(change: number): number {
    let height = 0;
    for (const { lower, upper, weight } of this.steps) {
      if (change >= lower && change <= upper) height += weight;
    }
    return this.prior.logDensity(change) - Math.log(height);
  }
}
