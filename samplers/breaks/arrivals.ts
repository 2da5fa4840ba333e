// How a particle takes in one more row. It extends the last regime, or it starts one: every structure on
// n rows comes in just one of those ways from a structure on n − 1. A new regime has its levels from the
// prior. The particle picks a branch at random, and its importance weight corrects for the choice.
import type { Posterior, Random } from 'breakwise';
import { logAddExp } from 'breakwise/numerics';
import { logLikelihoodOf, type BreakPosition } from './contract.js';
import { displacementWeight } from './displacement.js';
import type { BreakPrior } from './prior/prior.js';
import { Structure } from './structure.js';

/** Giving up a break changes the fit to earlier rows too, so a birth is never ruled out by the new row. */
const LEAST_LOG_GAIN = Math.log(0.25);

type Arrivals = Pick<Posterior<BreakPosition>, 'absorb' | 'displacesBreaks' | 'logPriorMass'>;

/** Where slots are counted, a new break displaces an old one, which the rules on rows might forbid. */
export function arrivals(prior: BreakPrior): Arrivals {
  const { rows: rules } = prior;
  const isRenewal = rules.counting === 'renewal';
  if (!isRenewal && rules.isRestricted && rules.slots > 0) return {};
  const path = new Structure(prior.problem);
  const absorb = isRenewal || rules.slots === 0 ? renew : displace;
  return {
    absorb: (position, rows, random) =>
      absorb(prior, path.readPath(position, rows), position, random),
    // Under a shortest regime, a break is first placed too early, and moves must then shift it.
    displacesBreaks: rules.slots > 0 && (!isRenewal || rules.minLength > 1),
    logPriorMass: (rows) => rules.logMass(rows),
  };
}

/** The newest break that the rows now allow opens a shortest regime, so it is born that far back. */
function renew(
  prior: BreakPrior,
  path: Structure,
  position: BreakPosition,
  random: Random,
): number {
  const { rows: rules } = prior;
  const { rows, count } = path;
  const since = path.starts[count - 1];
  const row = rows - rules.minLength;
  const known = rules.logLast(rows - 1 - since);
  const newest = logLikelihoodOf(prior.problem, path, rows - 1, rows);
  const staying = rules.known.includes(row)
    ? -Infinity
    : rules.logLast(rows - since) - known + newest;
  const logPrior =
    rules.logLength(row - since) + rules.logWeight(row) + rules.logLast(rows - row) - known;
  if (count > rules.slots || logPrior === -Infinity) return staying;

  const replaced = logLikelihoodOf(prior.problem, path, row, rows - 1);
  prior.appendRegime(path, row, random, true);
  const term = prior.problem.regimeLogPrior?.(path.levels, count * path.width) ?? 0;
  const born = logPrior + term + logLikelihoodOf(prior.problem, path, row, rows) - replaced;
  if (!(born < Infinity)) return staying;
  const either = logAddExp(staying, born);
  if (!random.accept(staying - either)) path.store(position);
  return either;
}

/**
 * All the slots lie in the sample, so for a regime to start at the new row, a slot chosen at random gives
 * up its place. A particle takes that branch about as often as the new row makes it likely.
 */
function displace(
  prior: BreakPrior,
  path: Structure,
  position: BreakPosition,
  random: Random,
): number {
  const { rows, levels, width } = path;
  const { lengths, slots, counting } = prior.rows;
  const row = rows - 1;
  const staying = logLikelihoodOf(prior.problem, path, row, rows);
  prior.appendRegime(path, row, random, counting === 'fixed' || undefined);
  const slot = random.integer(slots);
  const logPriorOdds = displacementWeight(lengths, position.breaks, slot, row);
  const logGain = logLikelihoodOf(prior.problem, path, row, rows) - staying;
  const logOdds = logPriorOdds + Math.max(LEAST_LOG_GAIN, logGain);
  const chance = Math.min(0.9, 1 / (1 + Math.exp(-logOdds))) || 0;
  if (random.uniform() >= chance) return staying - Math.log1p(-chance);

  const before =
    logLikelihoodOf(prior.problem, path, 0, row) + prior.regimeTerms(path.parse(), slots + 1);
  if (before === -Infinity) return before;
  // Sparse regimes are linked, so the change at that slot is taken out of all the later ones.
  const dropped = (slot + 1) * width;
  for (let at = dropped + width; prior.isSparse && at < path.count * width; at++)
    levels[at] -= levels[dropped + (at % width)] - levels[dropped - width + (at % width)];
  path.remove(slot + 1);
  path.store(position);
  const after = logLikelihoodOf(prior.problem, path, 0, rows) + prior.regimeTerms(path, slots + 1);
  return logPriorOdds - Math.log(chance) + after - before;
}
