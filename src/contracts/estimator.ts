import type { Predictive } from '../forecast/predictive.js';
import type { RunOptions } from '../run/executor.js';
import type { Series } from '../series/series.js';
import type { FrequentistFit } from './fit.js';

/** A frequentist model. `defineEstimator` turns it into a `Model`. */
export interface Estimator<State = unknown> {
  readonly name: string;
  /**
   * Point estimates as plain data, with nothing that only a table needs: a backtest calls this at
   * every origin. `previous` comes from an earlier window, as a warm start.
   */
  estimate(series: Series, previous?: State): State;
  /** The first estimate, where it pays to search on the workers. Default: `estimate`. */
  search?(series: Series, options: RunOptions): Promise<State>;
  /** Standard errors, residuals and the rest of what `fit` reports. */
  describe(state: State, series: Series): Description;
  /** Forecasts from the last row of `series`, which may run past the rows that gave `state`. */
  predict(state: State, series: Series, horizons: readonly number[]): Predictive[];
}

export interface Description
  extends
    Pick<FrequentistFit, 'estimates' | 'logLikelihood' | 'residuals' | 'volatility'>,
    Partial<Pick<FrequentistFit, 'converged' | 'warnings' | 'details'>> {
  /** How many parameters the information criteria count. Default: one for each estimate. */
  parameterCount?: number;
}
