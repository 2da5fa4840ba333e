import type { Random, StepContext } from 'breakwise';
import type { SparseProblem } from '../prior.js';
import { everywhere } from './resegment.js';
import type { Segmenter } from './segmenter.js';
import { Structure } from './structure.js';

/**
 * Shifts in the level and strong persistence explain the same data. Given persistent lags no shift
 * is needed, and given the shifts the lags are weak, so no conditional move leads from one to the
 * other. This one segments the intercept under the no-break slopes or under shrunken ones, whatever
 * the present slopes are. The way back takes the other choice.
 */
export class LevelShifts {
  private readonly given: Structure;
  private factors = [1, 1];

  constructor(
    private readonly problem: SparseProblem,
    private readonly segmenter: Segmenter,
  ) {
    this.given = new Structure(problem.slots, problem.changes);
  }

  /** Changes `structure` into a proposal, without levels, and returns log q(forth), or NaN. */
  propose(structure: Structure, random: Random, context: StepContext): number {
    const { segmenter } = this;
    const shrunken = 0.7 * random.uniform();
    this.factors = random.uniform() < 0.5 ? [shrunken, 1] : [1, shrunken];
    const window = everywhere(context.rows);
    segmenter.loosen(structure, 0, window, random);
    const given = this.withSlopes(structure, this.factors[0]);
    if (!segmenter.filter(structure, given, 0, window, random, context)) return NaN;
    segmenter.drawBreaks(structure, random, context);
    return segmenter.logBreaks(structure);
  }

  /** log q(back). The candidates stay, since both directions must choose among the same rows. */
  logReturn(current: Structure, proposed: Structure, _: Random, context: StepContext): number {
    if (!this.segmenter.refilter(this.withSlopes(proposed, this.factors[1]), context)) return NaN;
    return this.segmenter.logBreaks(current);
  }

  /** The variances of `source`, with constant slopes at a multiple of their no-break values. */
  private withSlopes(source: Structure, factor: number): Structure {
    const { given } = this;
    const { width, noBreak } = this.problem.data;
    given.copy(source);
    for (let j = 1; j < width; j++) {
      given.first[j] = factor * noBreak.coefficients[j];
      for (let at = j; at < given.inSlab.length; at += given.count) given.inSlab[at] = 0;
    }
    return given;
  }
}
