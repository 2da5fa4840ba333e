import type { Estimator } from '../contracts/estimator.js';
import type { FrequentistFit } from '../contracts/fit.js';
import type { Model } from '../contracts/model.js';
import { toSeries } from '../series/series.js';

/** Makes a model of a frequentist estimator. */
export function defineEstimator<State>(estimator: Estimator<State>): Model<FrequentistFit> {
  return {
    name: estimator.name,
    async fit(data, options = {}) {
      const series = toSeries(data);
      const state = (await estimator.search?.(series, options)) ?? estimator.estimate(series);
      const { parameterCount, warnings = [], ...described } = estimator.describe(state, series);
      const k = parameterCount ?? Object.keys(described.estimates).length;
      const n = described.residuals.length;
      const deviance = -2 * described.logLikelihood;
      return {
        kind: 'frequentist',
        model: estimator.name,
        series,
        n,
        converged: true,
        details: {},
        ...described,
        warnings: [...series.warnings, ...warnings],
        aic: deviance + 2 * k,
        bic: deviance + k * Math.log(n),
        hannanQuinn: deviance + 2 * k * Math.log(Math.log(n)),
      };
    },
  };
}
