import {
  checkInteger,
  checkOptions,
  durations,
  InputError,
  limits,
  portable,
  twoUniform,
  type BayesianModel,
  type ChangePrior,
  type Posterior,
  type Random,
  type Staying,
} from 'breakwise';
import { logPriorInSample } from 'breakwise/samplers';
import { bayesianModel } from '../bayesian.js';
import { absorber } from '../regression/absorb.js';
import { breakRowPrior } from '../regression/break-rows.js';
import {
  checkRegressionOptions,
  regressionData,
  type RegressionOptions,
} from '../regression/data.js';
import { regressionPosterior, type RegressionPosition } from '../regression/posterior.js';
import { futureRegimes } from './future.js';
import { publishedSampler } from './gibbs.js';
import {
  changeBetween,
  changePriors,
  drawLevels,
  regimePrior,
  type SparseProblem,
} from './prior.js';
import { recentBreakOdds } from './recent.js';
import { collapsedKernel } from './sampler/sweep.js';
import { dispersedStart } from './start.js';
import { sparseWarnings } from './warnings.js';

export interface SparseChangePointOptions extends RegressionOptions {
  /** The prior of each parameter's change at each break. Default: `twoUniform()`. */
  change?: ChangePrior;
  /** K, the number of break slots. Default: 12, or half the rows if that is fewer. */
  maxBreaks?: number;
  /** The prior of the staying probability. Default: Beta(100, 1). */
  staying?: Staying;
}

/** A regression in which each parameter breaks only where the data ask for it (Dufays and Rombouts). */
export const sparseChangePoint = portable(
  'breakwise/models',
  'sparseChangePoint',
  (options: SparseChangePointOptions = {}): BayesianModel<RegressionPosition> => {
    checkOptions('sparseChangePoint', options, [
      'mean',
      'standardize',
      'change',
      'maxBreaks',
      'staying',
    ]);
    const regression = checkRegressionOptions(options);
    const { change = twoUniform(), maxBreaks } = options;
    if (typeof change?.additive !== 'function') {
      throw new InputError('change must be twoUniform() or spikeAndSlab({ slab }).');
    }
    if (maxBreaks !== undefined)
      checkInteger('maxBreaks', maxBreaks, { min: 0, max: limits.breaks });
    const lengths = durations(options.staying);

    return bayesianModel({
      name: 'sparse-cp',
      mean: regression.mean,
      samplers: ['collapsed', 'gibbs'],
      bind(series, { reference } = {}) {
        const data = regressionData(regression, series, reference);
        const { rows } = data.noBreak;
        const slots = maxBreaks ?? Math.min(12, rows >> 1);
        if (slots >= rows) {
          throw new InputError(
            `Too few rows: ${rows} after the lags cannot hold ${slots} breaks. Lower --max-breaks.`,
          );
        }
        return sparsePosterior({
          data,
          slots,
          changes: changePriors(change, data),
          durations: lengths,
        });
      },
    });
  },
);

function sparsePosterior(problem: SparseProblem): Posterior<RegressionPosition> {
  const { data, slots, changes } = problem;
  const shared = regressionPosterior(
    data,
    slots,
    (j, before, after) => changes[j].isBreak(changeBetween(changes[j], before, after)),
    slots > 0 ? futureRegimes(problem) : undefined,
  );
  const rowPriors = new Map<number, (random: Random) => Int32Array>();
  return {
    ...shared,
    sampler(name) {
      if (name === 'gibbs') return publishedSampler(problem);
      return { kernel: collapsedKernel(problem), warmup: 100, draws: 1000 };
    },
    start: (random, rows) => dispersedStart(problem, rows, random),
    drawPrior(random, rows) {
      const drawRows = rowPriors.get(rows) ?? breakRowPrior(problem.durations, slots, rows);
      rowPriors.set(rows, drawRows);
      return drawLevels(problem, drawRows(random), random);
    },
    absorb: absorber(data, problem.durations, regimePrior(changes)),
    displacesBreaks: slots > 0,
    logPriorMass: (rows) => logPriorInSample(problem.durations, slots, rows)[slots],
    breakOdds: (position, rows) => recentBreakOdds(problem, position, rows),
    warnings: (draws) => sparseWarnings(data, shared.breaks, draws),
  };
}
