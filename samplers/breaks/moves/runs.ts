// Given the other parameters' paths, one group's runs are nearly independent. Each has a gradient and a
// curvature, which add up over its rows, and from them an evidence in closed form.
import { LOG_TWO_PI, packedIndex } from 'breakwise/numerics';
import { PriorCurve, slabHeight, slabTilt } from '../prior/curve.js';
import type { LineChange } from '../prior/line.js';
import type { BreakPrior } from '../prior/prior.js';
import { quickLog } from '../surface/quick-log.js';
import { peakRatio, type Shape } from '../surface/shape.js';

/** Bit flags for where a run lies. */
export const FIRST = 1;
export const LAST = 2;

/** A level's distance from the usual one is tabulated in this many steps to a slab's width. */
const STEPS_PER_SD = 8;
const STEPS = 96;

/**
 * A heavy-tailed likelihood hardly bends at rows far from the pilot, but does at the level that fits them.
 * So on an expanded surface, a location's run has at least this share of the usual curvature.
 */
const LEAST_SHARE = 0.7;

export class RunScores {
  /** The group's parameters, with the skewed ones last. */
  readonly members: number[];
  /** How many statistics a stretch has: its gradient, and then its curvature as a packed triangle. */
  readonly size: number;
  private readonly skews: number[];
  /** For each place of a run, what the priors add to its statistics, and to its score. */
  private readonly added: Float64Array[];
  private readonly constants: number[];
  private readonly work: Float64Array;
  /** For one sparse parameter: what a step away and a step back cost, beyond two small ones. */
  private readonly detours?: Float64Array;
  private readonly perStep: number = 0;
  /** The distance from the fit without breaks to the level that is usual, given the other parameters. */
  private usual = 0;
  private leastCurvature = 0;
  /** Where the last curve that was integrated peaks, and how high. */
  peak = 0;
  height = 0;

  constructor(prior: BreakPrior, group: number, { levels, skews }: Shape) {
    const { parameters, groups } = prior.problem;
    const members = groups[group].toSorted((i, j) => +(skews[i] !== 0) - +(skews[j] !== 0));
    const count = (this.members = members).length;
    this.skews = members.map((j) => skews[j]);
    this.size = count + packedIndex(count, 0);
    this.work = new Float64Array(this.size);
    this.added = [0, 1, 2, 3].map(() => new Float64Array(this.size));
    this.constants = this.added.map((added, place) => {
      let constant = place & FIRST ? 0 : prior.logOdds[group];
      members.forEach((j, a) => {
        const { change } = parameters[j];
        const own = count + packedIndex(a, a);
        if (change && !(place & FIRST)) {
          constant += slabHeight(change);
          added[own] = (skews[j] === 0 ? 0.5 : 1e-9) / change.sd ** 2;
        } else {
          const curve = new PriorCurve().at(parameters[j].prior, levels[j]);
          constant += curve.value;
          [added[a], added[own]] = [curve.gradient, curve.curvature];
        }
        if (change) added[a] += slabTilt(change) * (+!(place & FIRST) - +!(place & LAST));
      });
      return constant + 0.5 * count * LOG_TWO_PI;
    });
    const { change } = parameters[members[0]];
    if (!change || count > 1) return;
    this.detours = detoursOf(change);
    this.perStep = STEPS_PER_SD / change.sd;
  }

  /** Takes the usual level and curvature from the statistics of the whole sample, which end at `sums[end]`. */
  centre(sums: Float64Array, end: number, rows: number, isExact: boolean): void {
    this.usual = 0;
    this.leastCurvature = isExact || this.skews[0] !== 0 ? 0 : (LEAST_SHARE * sums[end + 1]) / rows;
    this.score(sums, 0, end, FIRST | LAST, 0);
    this.usual = this.peak;
  }

  /** The log evidence of the run between two prefixes of `sums`, with the prior of the break that opens it. */
  score(sums: Float64Array, from: number, to: number, place: number, rows: number): number {
    const added = this.added[place];
    if (this.size > 2) {
      for (let i = 0; i < this.size; i++) this.work[i] = sums[to + i] - sums[from + i] + added[i];
      return this.constants[place] + this.integrateAll();
    }
    const gradient = sums[to] - sums[from] + added[0];
    const curvature =
      Math.max(sums[to + 1] - sums[from + 1], rows * this.leastCurvature) + added[1];
    const score = this.constants[place] + this.integrate(gradient, curvature, this.skews[0]);
    if (!this.detours) return score;
    // A short run is reached from the usual level and left for it. Long ones lie nearer each other.
    const step = Math.min(STEPS - 1, Math.abs(this.peak - this.usual) * this.perStep) | 0;
    return score + (place === 0 ? 1 : 0.5) * (0.3 + 21 / (30 + rows)) * this.detours[step];
  }

  /** The log integral of one skewed curve, by Stirling's formula, less ½ log 2π. */
  private integrate(gradient: number, curvature: number, skew: number): number {
    // Heavy tails can leave a stretch with no curvature, or less.
    const held = Math.max(curvature, 1e-3 * Math.abs(gradient), 1e-100);
    if (skew === 0) {
      this.peak = gradient / held;
      this.height = 0.5 * gradient * this.peak;
      return this.height - 0.5 * quickLog(held);
    }
    const ratio = peakRatio(gradient, held, skew);
    const shape = (held * ratio) / (skew * skew);
    const logRatio = quickLog(ratio);
    this.peak = logRatio / skew;
    this.height = shape * (logRatio - 1 + 1 / ratio);
    return this.height - 0.5 * quickLog(held * ratio) + 1 / (12 * shape);
  }

  /**
   * Eliminates the parameters without skew one by one. What they explain is taken out of the last skewed
   * one's residuals if it is a scale, as it is where its skew is negative.
   */
  private integrateAll(): number {
    const { work, skews } = this;
    const count = skews.length;
    let total = 0;
    let explained = 0;
    for (let a = 0; a < count; a++) {
      const skew = skews[a];
      const pivot = work[count + packedIndex(a, a)];
      const taken =
        a === count - 1 && skew < 0 ? Math.min(explained, (0.99 * pivot) / skew ** 2) : 0;
      total += this.integrate(work[a] + skew * taken, pivot - skew * skew * taken, skew);
      if (skew !== 0 || !(pivot > 0)) continue;
      explained += this.height;
      for (let b = a + 1; b < count && skews[b] === 0; b++) {
        const share = work[count + packedIndex(b, a)] / pivot;
        work[b] -= share * work[a];
        for (let c = a + 1; c <= b; c++)
          work[count + packedIndex(b, c)] -= share * work[count + packedIndex(c, a)];
      }
    }
    return total;
  }
}

function detoursOf(change: LineChange): Float64Array {
  const { logSlab, sd } = change;
  const height = slabHeight(change);
  return Float64Array.from({ length: STEPS }, (_, i) => {
    const step = ((i + 0.5) * sd) / STEPS_PER_SD;
    return Math.min(2, Math.max(-15, logSlab(step) + logSlab(-step) - 2 * height));
  });
}
