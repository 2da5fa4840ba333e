import type { ChangePrior, Durations, Random, SpikeAndSlab } from 'breakwise';
import { PRECISION_PRIOR, type RegressionData } from '../regression/data.js';
import { drawRegime, type RegressionPosition } from '../regression/posterior.js';
import type { RegimePrior } from '../sequential/slots.js';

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
  const { draw } = regimePrior(problem.changes);
  for (let at = count; at < levels.length; at += count) draw(levels, at, random);
  return { breaks, levels };
}

/** Each regime is the one before it, changed. */
export function regimePrior(changes: readonly SpikeAndSlab[]): RegimePrior {
  const count = changes.length;
  return {
    draw(levels, at, random) {
      for (let j = 0; j < count; j++) {
        levels[at + j] = applyChange(changes[j], levels[at + j - count], changes[j].sample(random));
      }
    },
    undo(levels, at) {
      changes.forEach((prior, j) => {
        const back = changeBetween(prior, levels[at + j], levels[at + j - count]);
        for (let later = at + j + count; later < levels.length; later += count) {
          levels[later] = applyChange(prior, levels[later], back);
        }
      });
    },
  };
}

/** The first regime's log prior density in (β, σ²), up to a constant. */
export function firstRegimeLogPrior(levels: Float64Array, width: number): number {
  const variance = levels[width];
  let total = -(PRECISION_PRIOR.shape + 1) * Math.log(variance) - PRECISION_PRIOR.rate / variance;
  for (let j = 0; j < width; j++) total -= 0.5 * levels[j] * levels[j];
  return total;
}
