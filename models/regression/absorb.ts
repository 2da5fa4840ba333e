import type { Durations, Random } from 'breakwise';
import { normalLogPdf } from 'breakwise/numerics';
import { birthWeight, logBirthRate } from './births.js';
import type { RegressionData } from './data.js';
import { regressionLogLikelihood, type RegressionPosition } from './posterior.js';

/** How a model's regimes follow one another under its prior. `at` is where one starts in `levels`. */
export interface RegimePrior {
  /** Draws a regime given those before it. */
  draw(levels: Float64Array, at: number, random: Random): void;
  /** Where regimes are linked: takes the change into this regime out of all later ones. */
  undo?(levels: Float64Array, at: number): void;
}

/**
 * A new row either extends the last regime or starts one. All K breaks lie in the sample, so for
 * one to start, a break chosen at random gives up its place. A particle takes that branch about as
 * often as the new row makes it likely, and its weight corrects for the choice.
 */
export function absorber(
  data: RegressionData,
  durations: Durations,
  prior: RegimePrior,
): (position: RegressionPosition, rows: number, random: Random) => number {
  const { design, width, scaling } = data;
  const count = width + 1;
  const logScale = Math.log(scaling.scale);
  let extended = new Float64Array(0);

  const rowDensity = (row: number, levels: Float64Array, at: number): number => {
    let fitted = 0;
    for (let j = 0; j < width; j++) fitted += levels[at + j] * design.x[row * width + j];
    return normalLogPdf(design.y[row], fitted, Math.sqrt(levels[at + width])) - logScale;
  };

  return (position, rows, random) => {
    const { breaks, levels } = position;
    const row = rows - 1;
    const staying = rowDensity(row, levels, levels.length - count);
    if (breaks.length === 0) return staying;

    if (extended.length === 0) extended = new Float64Array(levels.length + count);
    extended.set(levels);
    prior.draw(extended, levels.length, random);
    const logOdds =
      logBirthRate(durations, breaks, row) + rowDensity(row, extended, levels.length) - staying;
    const chance = Math.min(0.9, 1 / (1 + Math.exp(-logOdds))) || 0;
    if (random.uniform() >= chance) return staying - Math.log1p(-chance);

    const before = regressionLogLikelihood(data, position, row);
    const slot = random.integer(breaks.length);
    const logWeight = birthWeight(durations, breaks, slot, row) - Math.log(chance);
    const dropped = (slot + 1) * count;
    prior.undo?.(extended, dropped);
    levels.set(extended.copyWithin(dropped, dropped + count).subarray(0, levels.length));
    breaks.copyWithin(slot, slot + 1)[breaks.length - 1] = row;
    return logWeight + regressionLogLikelihood(data, position, rows) - before - logScale;
  };
}
