import type { Posterior } from 'breakwise';
import { logAddExp } from 'breakwise/numerics';
import { logPriorInSample } from 'breakwise/samplers';
import { breakChance } from '../sequential/future-breaks.js';
import { slotAbsorber } from '../sequential/slots.js';
import type { BreakSpec } from './break-definition.js';
import type { BreakPosition } from './break-position.js';
import type { BreakPrior } from './break-prior.js';
import type { LevelLikelihood } from './level-likelihood.js';

/** How a user's break model takes in a new row. */
export function arrivals(
  { durations }: BreakSpec,
  prior: BreakPrior,
  likelihood: LevelLikelihood,
): Pick<Posterior<BreakPosition>, 'absorb' | 'displacesBreaks' | 'logPriorMass'> {
  const { slots, width } = prior;
  const ofRow = (row: number, levels: Float64Array, at: number): number =>
    likelihood.sum(levels, at, row, row + 1);
  if (prior.counting !== 'renewal') {
    const ofFirst = (position: BreakPosition, rows: number): number =>
      likelihood.total(position, rows);
    return {
      absorb: slotAbsorber({ ofRow, ofFirst }, durations, {
        draw: (levels, at, random) => prior.drawRegime(levels, at, random),
        undo: prior.changes && ((levels, at) => undoChange(levels, at, width)),
      }),
      displacesBreaks: slots > 0,
      logPriorMass: (rows) => logPriorInSample(durations, slots, rows)[slots],
    };
  }
  return {
    // The last regime goes on, or a free slot starts one, in proportion to their weights.
    absorb(position, rows, random) {
      const { count, breaks, levels } = position;
      const row = rows - 1;
      const ending = breakChance(durations, row - (count > 0 ? breaks[count - 1] : 0), 1);
      const staying = Math.log1p(-ending) + ofRow(row, levels, count * width);
      if (count === slots) return staying;
      prior.appendRegime(position, row, random);
      const either = logAddExp(
        staying,
        Math.log(ending) + ofRow(row, levels, position.count * width),
      );
      if (random.accept(staying - either)) position.count = count;
      return either;
    },
    // The probability that one break more than the ceiling does not fit.
    logPriorMass: (rows) =>
      slots + 1 < rows
        ? Math.log(-Math.expm1(logPriorInSample(durations, slots + 1, rows)[slots + 1]))
        : 0,
  };
}

function undoChange(levels: Float64Array, at: number, width: number): void {
  for (let later = at + width; later < levels.length; later++) {
    const j = later % width;
    levels[later] -= levels[at + j] - levels[at - width + j];
  }
}
