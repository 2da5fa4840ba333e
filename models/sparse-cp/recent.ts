import type { RegressionPosition } from '../regression/posterior.js';
import { changeBetween, type SparseProblem } from './prior.js';

/** How far back a break may have gone unseen. */
const ROWS_WATCHED = 132;

/**
 * Approximate posterior odds of one more break in the newest rows, in any one parameter: the sum
 * over its dates of prior odds times a Laplace approximation to its Bayes factor.
 */
export function recentBreakOdds(
  problem: SparseProblem,
  position: RegressionPosition,
  rows: number,
): number {
  const { data, changes, durations, slots } = problem;
  if (slots === 0) return 0;
  const { design, width } = data;
  const last = position.levels.subarray(slots * changes.length);
  const { row: since, count: used } = latestBreak(problem, position);
  const heights = changes.map(({ slab, centre, slabWeight, spikeWeight }) => {
    return (slabWeight / spikeWeight) * Math.exp(slab.logDensity(centre));
  });
  const crosses = new Float64Array(width);
  const sizes = new Float64Array(width);
  let squares = 0;
  let odds = 0;
  for (let row = rows - 1, age = 1; row > since && age <= ROWS_WATCHED; row--, age++) {
    let residual = design.y[row];
    for (let j = 0; j < width; j++) residual -= last[j] * design.x[row * width + j];
    squares += residual ** 2 / last[width];
    const ratio = Math.max(squares / age, 1e-3);
    let factor = heights[width] * ratio * Math.sqrt((4 * Math.PI) / age);
    factor *= Math.exp(0.5 * age * (ratio - 1 - Math.log(ratio)));
    for (let j = 0; j < width; j++) {
      const x = design.x[row * width + j];
      crosses[j] += (x * residual) / last[width];
      sizes[j] += (x * x) / last[width];
      const precision = sizes[j] + 0.1;
      factor +=
        heights[j] *
        Math.sqrt((2 * Math.PI) / precision) *
        Math.exp(crosses[j] ** 2 / (2 * precision));
    }
    // Each spare is another way to reach the row.
    odds += factor * Math.exp(durations.logFinished(row - since)) * (1 + slots - used);
  }
  return odds;
}

/** The row of the last slot at which something breaks, and how many such slots there are. */
function latestBreak(
  { changes }: SparseProblem,
  { breaks, levels }: RegressionPosition,
): { row: number; count: number } {
  const active = breaks.filter((_, slot) =>
    changes.some((prior, j) => {
      const at = slot * changes.length + j;
      return prior.isBreak(changeBetween(prior, levels[at], levels[at + changes.length]));
    }),
  );
  return { row: active.at(-1) ?? 0, count: active.length };
}
