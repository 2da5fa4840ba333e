import { InputError, Random } from 'breakwise';
import { average } from 'breakwise/numerics';
import type { Engine } from './engine.js';
import type { Population, SmcState } from './population.js';
import { effectiveShare } from './weights.js';

/** Particles are moved when the runs' mean effective size falls below this share. */
const LEAST_SHARE = 0.5;
/** They are also moved after this many rows, or this few if the model cannot watch for breaks. */
const MOST_ROWS = 44;
const MOST_ROWS_UNWATCHED = 5;
/** And when the odds of an unseen break exceed this, having grown by this factor since the last move. */
const ALARMING_ODDS = 0.03;
const ALARMING_GROWTH = 3;
const CORRELATION = 0.7;
/** A move that leaves more correlation than this among few ancestors is repeated. */
const STUCK = 0.85;

/** Reweights every particle by one more row, and moves them if need be. Returns whether it did. */
export async function absorbRow(engine: Engine, state: SmcState): Promise<boolean> {
  const rows = ++state.rows;
  state.polishes = 0;
  for (const population of state.populations) reweight(engine, population, rows);
  const share = average(state.populations.map(({ logWeights }) => effectiveShare(logWeights)));
  const patience = engine.posterior.breakOdds ? MOST_ROWS : MOST_ROWS_UNWATCHED;
  const alarm = Math.max(ALARMING_ODDS, ALARMING_GROWTH * state.lastMove.odds);
  const due =
    share < LEAST_SHARE ||
    rows - state.lastMove.rows >= patience ||
    breakOdds(engine, state, alarm) > alarm;
  if (due) await moveAll(engine, state);
  return due;
}

/** Rejuvenates every run, and again while a run has not forgotten how few its ancestors were. */
export async function moveAll(engine: Engine, state: SmcState, count?: number): Promise<void> {
  const how = { rows: state.rows, length: 1, correlation: CORRELATION, count };
  state.populations = await Promise.all(
    state.populations.map(async (population) => {
      let moved = await engine.rejuvenate(population, how);
      const collapsed = effectiveShare(population.logWeights) < LEAST_SHARE / 2;
      for (let repeat = 0; repeat < 3; repeat++) {
        const correlation = moved.steps.at(-1)?.correlation ?? 0;
        if (correlation < STUCK && !(collapsed && repeat < 2)) break;
        moved = await engine.rejuvenate(moved, how);
      }
      return moved;
    }),
  );
  state.lastMove = { rows: state.rows, odds: breakOdds(engine, state) };
}

function reweight({ posterior }: Engine, population: Population, rows: number): void {
  const { positions, logWeights } = population;
  const random = Random.restore(population.random);
  for (let i = 0; i < positions.length; i++) {
    logWeights[i] += posterior.absorb?.(positions[i], rows, random) ?? NaN;
  }
  population.random = random.save();
  if (logWeights.some(Number.isNaN) || !logWeights.some(Number.isFinite)) {
    throw new InputError(
      `Row ${posterior.lags + rows} is impossible, or has no likelihood, under the fitted model. ` +
        'Check its value, or fit afresh.',
    );
  }
}

/** The median over nine particles, since each has its own breaks and levels; or 0, once it cannot exceed `least`. */
export function breakOdds(
  { posterior }: Engine,
  { populations, rows }: SmcState,
  least = 0,
): number {
  const odds = new Float64Array(9);
  for (let i = 0, below = 0; i < 9; i++) {
    const { positions } = populations[i % populations.length];
    odds[i] = posterior.breakOdds?.(positions[Math.floor((i * positions.length) / 9)], rows) ?? 0;
    if (odds[i] <= least && ++below === 5) return 0;
  }
  return Math.min(1, odds.sort()[4]);
}
