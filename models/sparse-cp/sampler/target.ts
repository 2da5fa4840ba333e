import type { StepContext } from 'breakwise';
import { invertIncreasing } from 'breakwise/numerics';
import { regressionLogLikelihood, type RegressionPosition } from '../../regression/posterior.js';
import { firstRegimeLogPrior, type SparseProblem } from '../prior.js';
import type { Structure } from './structure.js';

/** The posterior density of a `Structure`, up to a constant, in its first regime and its jumps. */
export class Target {
  /** For each parameter, the log prior odds of the slab. */
  readonly logOdds: Float64Array;
  /** For each parameter, the variance of a Gaussian as wide as the slab. */
  readonly slabVariances: Float64Array;
  /** For each coefficient, the log prior cost of a break under that Gaussian. */
  readonly logCosts: Float64Array;
  private readonly logDurations: Float64Array;
  private readonly position: RegressionPosition;

  constructor(readonly problem: SparseProblem) {
    const { changes, durations, data, slots } = problem;
    this.logOdds = Float64Array.from(changes, (c) => Math.log(c.slabWeight / c.spikeWeight));
    this.slabVariances = Float64Array.from(changes, ({ slab }) => {
      const quantile = (p: number): number =>
        invertIncreasing((x) => slab.cdf(x), p, ...slab.support);
      return (quantile(0.16) ** 2 + quantile(0.84) ** 2) / 2;
    });
    this.logCosts = this.logOdds.map((odds, j) => odds - 0.5 * Math.log(this.slabVariances[j]));
    this.logDurations = data.design.y.map((_, rows) => durations.logFinished(Math.max(1, rows)));
    this.position = {
      breaks: new Int32Array(slots),
      levels: new Float64Array((slots + 1) * changes.length),
    };
  }

  logPrior({ rows, inSlab, jumps, first, slots, count }: Structure): number {
    let total = firstRegimeLogPrior(first, count - 1);
    for (let slot = 0, from = 0, at = 0; slot < slots; from = rows[slot++]) {
      total += this.logDurations[rows[slot] - from];
      for (let j = 0; j < count; j++, at++) {
        if (inSlab[at])
          total += this.logOdds[j] + this.problem.changes[j].slab.logDensity(jumps[at]);
      }
    }
    return total;
  }

  logDensity(structure: Structure, { rows, exponent }: StepContext): number {
    const logPrior = this.logPrior(structure);
    if (exponent === 0 || !(logPrior > -Infinity)) return logPrior;
    structure.store(this.position);
    return logPrior + exponent * regressionLogLikelihood(this.problem.data, this.position, rows);
  }
}
