import type { Random } from 'breakwise';
import { scatteredRows } from '../regression/break-rows.js';
import type { RegressionPosition } from '../regression/posterior.js';
import { applyChange, drawSpike, type SparseProblem } from './prior.js';

/** Slots at uniform rows, about half of them breaks in a random parameter, around the no-break fit. */
export function dispersedStart(
  problem: SparseProblem,
  rows: number,
  random: Random,
): RegressionPosition {
  const { data, slots, changes } = problem;
  const { coefficients, errors, variance } = data.noBreak;
  const count = changes.length;
  const levels = new Float64Array((slots + 1) * count);
  levels.set(coefficients.map((estimate, j) => estimate + 3 * errors[j] * random.normal()));
  levels[data.width] = variance * Math.exp(0.5 * random.normal());
  for (let slot = 0; slot < slots; slot++) {
    const broken = random.integer(2 * count);
    changes.forEach((prior, j) => {
      const jump =
        j < data.width ? 5 * errors[j] * random.normal() : Math.exp(0.5 * random.normal());
      const allowed = j === broken && prior.slab.logDensity(jump) > -Infinity;
      const at = slot * count + j;
      levels[at + count] = applyChange(
        prior,
        levels[at],
        allowed ? jump : drawSpike(prior, random),
      );
    });
  }
  return { breaks: scatteredRows(slots, rows, random), levels };
}
