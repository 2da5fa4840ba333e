import { durations, Random, toSeries, twoUniform } from 'breakwise';
import { ar, sparseChangePoint } from 'breakwise/models';
import { regressionData } from '../../../models/regression/data.js';
import { changePriors } from '../../../models/sparse-cp/prior.js';
import { EFFORT } from '../../../models/sparse-cp/sampler/effort.js';
import { collapsedKernel } from '../../../models/sparse-cp/sampler/sweep.js';

export const widePrior = () => twoUniform({ spike: 0.1, slab: 4, varianceSlab: 10, penalty: -3 });

export const literalModel = () =>
  sparseChangePoint({ mean: ar(1), standardize: false, maxBreaks: 2, change: widePrior() });

/** The posterior of `literalModel` on tiny.csv, from two unrelated samplers, to 0.005. */
export const TINY_POSTERIOR = {
  intercept: { regimes: [0.16, 0.578, 0.262], last: 0.56 },
  lag1: { regimes: [0.36, 0.463, 0.177], last: 0.45 },
  variance: { regimes: [0.014, 0.5, 0.486], last: 1.55 },
};

/** Gaussian noise in stretches of [rows, mean, sd]. */
export function steps(stretches, seed = 1) {
  const random = new Random(seed);
  return stretches.flatMap(([rows, mean, sd]) =>
    Array.from({ length: rows }, () => mean + sd * random.normal()),
  );
}

export function problemOf(values, slots, mean = ar(2)) {
  const data = regressionData({ mean, standardize: false }, toSeries(values));
  return { data, slots, changes: changePriors(widePrior(), data), durations: durations() };
}

export const shortSeries = steps([[16, 0, 1]]);

const weighted = (slabWeight) => twoUniform({ spike: 0.2, slab: 3, varianceSlab: 4, slabWeight });
const MANY_BREAKS = {
  change: { ...weighted(0.7), ratio: weighted(0.35).ratio },
  staying: { alpha: 4, beta: 1 },
};

/** A small model whose sweep makes only the given moves. */
export function withOnly(effort, mean, { change, staying } = MANY_BREAKS) {
  const regression = { mean, standardize: false };
  const model = sparseChangePoint({ ...regression, maxBreaks: 3, change, staying });
  const none = Object.fromEntries(Object.keys(EFFORT).map((move) => [move, 0]));
  return {
    ...model,
    bind(series, options) {
      const data = regressionData(regression, series, options?.reference);
      const problem = {
        data,
        slots: 3,
        changes: changePriors(change, data),
        durations: durations(staying),
      };
      const kernel = collapsedKernel(problem, { ...none, ...effort });
      return { ...model.bind(series, options), sampler: () => ({ kernel, warmup: 200 }) };
    },
  };
}
