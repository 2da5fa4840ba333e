import type { Durations, Random } from 'breakwise';
import { birthWeight } from './births.js';

/** Giving up a break changes the fit to earlier rows too, so a birth is never ruled out by the new row. */
const LEAST_LOG_GAIN = Math.log(0.25);

/** A position in which every break slot has a row in the sample. */
export interface Slotted {
  breaks: Int32Array;
  /** Regime by regime. */
  levels: Float64Array;
}

/** How a model's regimes follow one another under its prior. `at` is where one starts in `levels`. */
export interface RegimePrior {
  /** Draws a regime given those before it. */
  draw(levels: Float64Array, at: number, random: Random): void;
  /** Where regimes are linked: takes the change into this regime out of all later ones. */
  undo?(levels: Float64Array, at: number): void;
}

export interface SlottedLikelihood<Position> {
  /** Of one row, under the regime that starts at `levels[at]`. */
  ofRow(row: number, levels: Float64Array, at: number): number;
  ofFirst(position: Position, rows: number): number;
}

/**
 * A new row either extends the last regime or starts one. All K breaks lie in the sample, so for
 * one to start, a break chosen at random gives up its place. A particle takes that branch about as
 * often as the new row makes it likely, and its weight corrects for the choice.
 */
export function slotAbsorber<Position extends Slotted>(
  likelihood: SlottedLikelihood<Position>,
  durations: Durations,
  prior: RegimePrior,
): (position: Position, rows: number, random: Random) => number {
  let extended = new Float64Array(0);
  return (position, rows, random) => {
    const { breaks, levels } = position;
    const count = levels.length / (breaks.length + 1);
    const row = rows - 1;
    const staying = likelihood.ofRow(row, levels, levels.length - count);
    if (breaks.length === 0) return staying;

    if (extended.length === 0) extended = new Float64Array(levels.length + count);
    extended.set(levels);
    prior.draw(extended, levels.length, random);
    const slot = random.integer(breaks.length);
    const logPriorOdds = birthWeight(durations, breaks, slot, row);
    const logGain = likelihood.ofRow(row, extended, levels.length) - staying;
    const logOdds = logPriorOdds + Math.max(LEAST_LOG_GAIN, logGain);
    const chance = Math.min(0.9, 1 / (1 + Math.exp(-logOdds))) || 0;
    if (random.uniform() >= chance) return staying - Math.log1p(-chance);

    const before = likelihood.ofFirst(position, row);
    if (before === -Infinity) return before;
    const logWeight = logPriorOdds - Math.log(chance);
    const dropped = (slot + 1) * count;
    prior.undo?.(extended, dropped);
    levels.set(extended.copyWithin(dropped, dropped + count).subarray(0, levels.length));
    breaks.copyWithin(slot, slot + 1)[breaks.length - 1] = row;
    return logWeight + likelihood.ofFirst(position, rows) - before;
  };
}
