// Given the other parameters' paths, one parameter's runs are nearly independent: each has two
// sufficient statistics, an evidence in closed form and a conjugate level.
import type { Random } from 'breakwise';
import { LOG_TWO_PI, normalLogPdf, packedIndex, squaredResiduals } from 'breakwise/numerics';
import { PRECISION_PRIOR } from '../../regression/data.js';
import type { Target } from './target.js';
import { inverseGammaLogPdf } from './variance-proposal.js';

/** Bit flags for where a run lies. */
export const FIRST = 1;
export const LAST = 2;

export interface RunModel {
  /** A segment's statistics under the other parameters' levels, before tempering. */
  size(moments: Float64Array, levels: Float64Array): number;
  signal(moments: Float64Array, levels: Float64Array): number;
  /** A run's approximate log evidence, with the prior cost of the break that opens it. */
  score(size: number, signal: number, place: number): number;
  draw(size: number, signal: number, place: number, random: Random): number;
  logDensity(level: number, size: number, signal: number, place: number): number;
}

const single = new Float32Array(1);
const bits = new Int32Array(single.buffer);

/** A logarithm to within 0.03, read off a float's bits. A score only steers a proposal. */
function roughLog(x: number): number {
  single[0] = x;
  return (bits[0] / 2 ** 23 - 126.957) * Math.LN2;
}

/** Size is half the rows, and signal is half the sum of squared residuals. */
export class VarianceRuns implements RunModel {
  private readonly width: number;
  private readonly typical: number;
  private readonly noiseFloor: number;
  private readonly logCost: number;

  constructor({ problem: { data, changes }, logOdds, slabVariances }: Target) {
    const { width } = data;
    this.width = width;
    this.typical = data.noBreak.variance;
    this.noiseFloor = data.noiseFloor;
    const height = Math.max(
      changes[width].slab.logDensity(1),
      -0.5 * Math.log(slabVariances[width]) - 3,
    );
    this.logCost = logOdds[width] + height;
  }

  size(moments: Float64Array): number {
    return 0.5 * moments[0];
  }

  signal(moments: Float64Array, levels: Float64Array): number {
    return (
      0.5 * (squaredResiduals(moments, 0, levels, 0, this.width) + moments[0] * this.noiseFloor)
    );
  }

  /** ∫ V^(−shape − 1) e^(−rate / V) dV = Γ(shape) / rate^shape, by Stirling's formula. */
  score(size: number, signal: number, place: number): number {
    const shape = this.shape(size, place);
    const logMean = Math.log(this.rate(size, signal, place) / shape);
    const integral =
      0.5 * (LOG_TWO_PI - roughLog(shape)) + 1 / (12 * shape) - shape * (1 + logMean);
    if (place & FIRST) return integral;
    // A very short last run leaves its variance to the slab, where it is large.
    const unfitted = place & LAST ? shape + 1 - size : 0;
    return this.logCost + integral + (unfitted > 0 ? unfitted * Math.log(10 * this.typical) : 0);
  }

  draw(size: number, signal: number, place: number, random: Random): number {
    return this.rate(size, signal, place) / random.gamma(this.shape(size, place));
  }

  logDensity(level: number, size: number, signal: number, place: number): number {
    return inverseGammaLogPdf(level, this.shape(size, place), this.rate(size, signal, place));
  }

  /** A flat slab on the ratio V′/V has density 1/V in V′, which adds one to V's shape. */
  private shape(size: number, place: number): number {
    const prior = (place & FIRST ? PRECISION_PRIOR.shape : -1) + (place & LAST ? 0 : 1);
    return Math.max(0.5, size + prior);
  }

  /** The slab's upper end keeps a short run's variance from vanishing, as the added rate does. */
  private rate(size: number, signal: number, place: number): number {
    if (place & FIRST) return signal + PRECISION_PRIOR.rate;
    return Math.max(signal, this.noiseFloor) + (size <= 2 ? 0.003 * this.typical : 0);
  }
}

/** Size is Σ x²/σ², and signal is Σ x·e/σ² with the coefficient at its no-break estimate. */
export class CoefficientRuns implements RunModel {
  private readonly width: number;
  private readonly centre: number;
  private readonly vague: number;
  private readonly logCost: number;

  constructor(
    { problem: { data }, logCosts, slabVariances }: Target,
    private readonly parameter: number,
  ) {
    this.width = data.width;
    this.centre = data.noBreak.coefficients[parameter];
    this.vague = 1 / (1 + slabVariances[parameter]);
    this.logCost = logCosts[parameter];
  }

  size(moments: Float64Array, levels: Float64Array): number {
    return moments[packedIndex(this.parameter, this.parameter)] / levels[this.width];
  }

  signal(moments: Float64Array, levels: Float64Array): number {
    const { parameter: i, width } = this;
    let cross = moments[packedIndex(width, i)];
    for (let j = 0; j < width; j++) {
      const product = moments[i > j ? packedIndex(i, j) : packedIndex(j, i)];
      cross -= product * (j === i ? this.centre : levels[j]);
    }
    return cross / levels[width];
  }

  score(size: number, signal: number, place: number): number {
    const precision = this.precision(size, place);
    const pull = this.pull(signal, place);
    const integral = 0.5 * ((pull * pull) / precision - roughLog(precision));
    return place & FIRST ? integral : this.logCost + integral;
  }

  draw(size: number, signal: number, place: number, random: Random): number {
    const precision = this.precision(size, place);
    return (
      this.centre + (this.pull(signal, place) + Math.sqrt(precision) * random.normal()) / precision
    );
  }

  logDensity(level: number, size: number, signal: number, place: number): number {
    const precision = this.precision(size, place);
    const mean = this.centre + this.pull(signal, place) / precision;
    return normalLogPdf(level, mean, 1 / Math.sqrt(precision));
  }

  /** The first run has its true N(0, 1) prior, and later runs a vague one. */
  private precision(size: number, place: number): number {
    return size + (place & FIRST ? 1 : this.vague);
  }

  private pull(signal: number, place: number): number {
    return place & FIRST ? signal - this.centre : signal;
  }
}
