import type { Series } from '../series/series.js';
import { crpsOf } from './functionals.js';
import { horizonsAt, type WalkPlan } from './plan.js';
import { checkPredictive, type Predictive } from './predictive.js';
import { riskOf, type Risk } from './risk.js';

/** One out-of-sample forecast with its outcome, in the model's scale. Plain data. */
export interface ScoredForecast {
  /** The 1-based position of the last row known. The target is row `origin + horizon`. */
  origin: number;
  horizon: number;
  actual: number;
  mean: number;
  sd: number;
  q05: number;
  q50: number;
  q95: number;
  /** The log predictive density of the outcome. */
  logDensity: number;
  crps: number;
  /** The predictive probability of an outcome no larger: uniform, if the model is right. */
  pit: number;
  /** At horizon 1, when asked for. `outcome` is the return that followed, where it is known. */
  risk?: Risk & { outcome?: number };
}

/** Scores the forecasts from one origin: a distribution for each of `horizonsAt(plan, origin)`. */
export function scoreForecasts(
  predictives: readonly Predictive[],
  series: Series,
  plan: WalkPlan,
  origin: number,
): ScoredForecast[] {
  return horizonsAt(plan, origin).map((horizon, i) => {
    const label = `The forecast of row ${origin + horizon} from row ${origin}`;
    const predictive = checkPredictive(predictives[i], label);
    const actual = plan.outcomes[origin + horizon - 1];
    const risk = horizon === 1 && plan.risk && riskOf(predictive, plan.risk, series, origin);
    const returns = plan.risk?.basis === 'return' ? series.values : series.returns;
    return {
      origin,
      horizon,
      actual,
      mean: predictive.mean,
      sd: predictive.sd,
      q05: predictive.quantile(0.05),
      q50: predictive.quantile(0.5),
      q95: predictive.quantile(0.95),
      logDensity: predictive.logDensity(actual),
      crps: crpsOf(predictive, actual),
      pit: predictive.cdf(actual),
      ...(risk && { risk: { ...risk, ...(returns && { outcome: returns[origin] }) } }),
    };
  });
}
