import type { ChangePrior, Durations, Random, SpikeAndSlab } from 'breakwise';
import { PRECISION_PRIOR, type RegressionData } from '../regression/data.js';
import { drawRegime, type RegressionPosition } from '../regression/posterior.js';

/** The sparse model on one series: all that its samplers need. */
export interface SparseProblem {
  data: RegressionData;
  /** K, the number of break slots. */
  slots: number;
  /** One for each coefficient's difference, then one for the variance's ratio. */
  changes: SpikeAndSlab[];
  durations: Durations;
}

/** Each parameter's spike and slab, scaled by the no-break fit. */
export function changePriors(change: ChangePrior, { noBreak }: RegressionData): SpikeAndSlab[] {
  const { rows, errors } = noBreak;
  return [
    ...Array.from(errors, (standardError) => change.additive({ rows, standardError })),
    change.ratio({ rows, standardError: Math.sqrt(2 / rows) }),
  ];
}

/** The difference or the ratio that leads from one level to the next. */
export function changeBetween({ centre }: SpikeAndSlab, before: number, after: number): number {
  return centre === 0 ? after - before : after / before;
}

export function applyChange({ centre }: SpikeAndSlab, before: number, change: number): number {
  return centre === 0 ? before + change : before * change;
}

/** A value from the spike alone. */
export function drawSpike({ centre, spikeWidth }: SpikeAndSlab, random: Random): number {
  return centre + spikeWidth * (random.uniform() - 0.5);
}

/** Levels for the given breaks, from the prior. */
export function drawLevels(
  problem: SparseProblem,
  breaks: Int32Array,
  random: Random,
): RegressionPosition {
  const count = problem.changes.length;
  const levels = new Float64Array((breaks.length + 1) * count);
  drawRegime(random, problem.data.width, levels, 0);
  for (let at = count; at < levels.length; at += count) drawChanges(problem, levels, at, random);
  return { breaks, levels };
}

/** Draws the regime that starts at `levels[at]` from its prior, given the one before. */
export function drawChanges(
  { changes }: SparseProblem,
  levels: Float64Array,
  at: number,
  random: Random,
): void {
  for (let j = 0; j < changes.length; j++) {
    levels[at + j] = applyChange(
      changes[j],
      levels[at + j - changes.length],
      changes[j].sample(random),
    );
  }
}

/** The first regime's log prior density in (β, σ²), up to a constant. */
export function firstRegimeLogPrior(levels: Float64Array, width: number): number {
  const variance = levels[width];
  let total = -(PRECISION_PRIOR.shape + 1) * Math.log(variance) - PRECISION_PRIOR.rate / variance;
  for (let j = 0; j < width; j++) total -= 0.5 * levels[j] * levels[j];
  return total;
}
