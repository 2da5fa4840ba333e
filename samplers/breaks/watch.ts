import type { BreakPosition } from './contract.js';
import { slabHeight } from './prior/curve.js';
import type { BreakPrior } from './prior/prior.js';
import { Structure } from './structure.js';
import { flatPath } from './surface/no-break.js';
import { quickLog } from './surface/quick-log.js';
import { peakHeight, peakRatio, RowSlopes } from './surface/shape.js';
import type { Terrain } from './surface/terrain.js';

/** How far back a break may have gone unseen. */
const ROWS_WATCHED = 132;

/**
 * Approximate posterior odds of one more break in the newest rows, in any one group: the sum over its
 * dates of the prior odds times a Laplace approximation to its Bayes factor.
 */
export function breakWatch(
  prior: BreakPrior,
  terrain: Terrain,
): (position: BreakPosition, rows: number) => number {
  const { parameters, groups, likelihood } = prior.problem;
  const { counting, slots, minLength } = prior.rows;
  const structure = new Structure(prior.problem);
  const logFactors = new Float64Array(ROWS_WATCHED + 1);
  let slopes: RowSlopes | undefined;
  return (position, rows) => {
    const { count, width, starts, levels } = structure.readPath(position, rows).parse();
    const breaks = structure.countOf(true);
    const since = starts[structure.nth(true, breaks - 1)];
    const oldest = Math.min(ROWS_WATCHED, rows - since - minLength);
    const last = levels.slice((count - 1) * width, count * width);
    const { steps, skews } = terrain.shape(rows);
    if (oldest < minLength) return 0;
    slopes ??= new RowSlopes(likelihood, likelihood.rows);
    const { gradients, curvatures } = slopes.along(flatPath(last, rows), rows - oldest);

    let odds = 0;
    for (const [g, group] of groups.entries()) {
      logFactors.fill(prior.logOdds[g] + prior.logSlot);
      for (const j of group) {
        const { change, prior: own } = parameters[j];
        const height = change ? slabHeight(change) : own.logDensity(last[j]);
        slopes.differ([j, steps[j]], steps[j]);
        for (
          let age = 1, gradient = 0, curvature = (change ?? own).sd ** -2;
          age <= oldest;
          age++
        ) {
          gradient += gradients[rows - age];
          curvature += Math.max(0, curvatures[rows - age]);
          const atPeak = curvature * peakRatio(gradient, curvature, skews[j]);
          logFactors[age] +=
            height +
            peakHeight(gradient, curvature, skews[j]) +
            0.5 * quickLog((2 * Math.PI) / atPeak);
        }
      }
      for (let age = minLength; age <= oldest; age++) {
        const logPlace =
          prior.rows.logLength(rows - age - since) + prior.rows.logWeight(rows - age);
        odds += Math.exp(logFactors[age] + logPlace - prior.rows.logLast(rows - since));
      }
    }
    // Each spare is another way to reach the row.
    return odds * (counting === 'spares' ? 1 + slots - breaks : 1) || 0;
  };
}
