import type { Random, StepContext } from 'breakwise';
import { applyChange, type SparseProblem } from '../prior.js';
import type { Window } from './nodes.js';
import type { Segmenter } from './segmenter.js';
import { Structure } from './structure.js';

/** The half-widths of the windows, and how much denser candidates are in them. */
const REACHES = [10, 40];
const DENSITY = 4;

/**
 * Hands an episode from one parameter to another: two or more breaks close together are cleared, and
 * the other parameter is segmented afresh in their window. A burst of variance can so become three
 * steps in the intercept, with no path through the poor structures between the two.
 */
export class Reexplanation {
  private readonly window: Window = { from: 0, to: 0, density: DENSITY };
  private readonly cleared: Structure;
  private giver = 0;
  private taker = 0;

  constructor(
    private readonly problem: SparseProblem,
    private readonly segmenter: Segmenter,
  ) {
    this.cleared = new Structure(problem.slots, problem.changes);
  }

  /** Picks a mark, a window around it and a taker. Returns false if they make no episode. */
  choose(structure: Structure, rows: number, random: Random): boolean {
    const { inSlab, count } = structure;
    const entry = random.integer(inSlab.length);
    if (!inSlab[entry]) return false;
    this.giver = entry % count;
    this.taker = (this.giver + 1 + random.integer(count - 1)) % count;
    const reach = REACHES[random.integer(REACHES.length)];
    const centre =
      structure.rows[(entry - this.giver) / count] + random.integer(2 * reach + 1) - reach;
    this.window.from = Math.max(1, centre - reach);
    this.window.to = Math.min(rows, centre + reach + 1);
    return this.inWindow(structure, this.giver) > 1 && this.inWindow(structure, this.taker) === 0;
  }

  /** Changes `structure` into a proposal, without levels, and returns log q(forth), or NaN. */
  propose(structure: Structure, random: Random, context: StepContext): number {
    const { segmenter, window, giver, taker } = this;
    const given = this.inWindow(structure, giver);
    segmenter.loosen(structure, giver, window, random);
    this.clear(structure, giver);
    if (!segmenter.filter(structure, structure, taker, window, random, context)) return NaN;
    segmenter.drawBreaks(structure, random, context);
    return this.inWindow(structure, taker) > 1
      ? Math.log(given) + segmenter.logBreaks(structure)
      : NaN;
  }

  /** log q(back), once the proposal has its levels. Any mark in the window could have picked it. */
  logReturn(current: Structure, proposed: Structure, random: Random, context: StepContext): number {
    const { segmenter, window, cleared, giver, taker } = this;
    cleared.copy(proposed);
    this.clear(cleared, taker);
    if (!segmenter.filter(current, cleared, giver, window, random, context)) return NaN;
    return Math.log(this.inWindow(proposed, taker)) + segmenter.logBreaks(current);
  }

  private inWindow({ rows, inSlab, slots, count }: Structure, parameter: number): number {
    let marks = 0;
    for (let slot = 0; slot < slots; slot++) {
      if (rows[slot] >= this.window.from && rows[slot] < this.window.to)
        marks += inSlab[slot * count + parameter];
    }
    return marks;
  }

  /** Unmarks a parameter in the window. Its next break takes up the jumps, so later levels stay. */
  private clear({ rows, inSlab, jumps, slots, count }: Structure, parameter: number): void {
    const prior = this.problem.changes[parameter];
    let carried: number = prior.centre;
    for (let slot = 0, at = parameter; slot < slots; slot++, at += count) {
      if (!inSlab[at] || rows[slot] < this.window.from) continue;
      carried = applyChange(prior, carried, jumps[at]);
      if (rows[slot] >= this.window.to) {
        jumps[at] = carried;
        return;
      }
      inSlab[at] = 0;
    }
  }
}
