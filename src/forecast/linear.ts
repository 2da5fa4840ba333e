import type { Mean } from '../design/mean.js';
import { average } from '../numerics/statistics.js';
import type { Series } from '../series/series.js';

/** Iterates a linear model from the last row of a series. One instance serves many draws. */
export class LinearForecaster {
  /** After `run`: the expected value 1, 2, ... rows ahead. */
  readonly means: Float64Array;
  /** After `run`: ψ, the response to a shock 0, 1, ... rows earlier. */
  readonly responses: Float64Array;
  private readonly autoregression: Float64Array;
  private readonly history: Float64Array;
  /** For each term that is not a lag of the series, its value at each step. */
  private readonly futures: (Float64Array | undefined)[];

  constructor(
    private readonly mean: Mean,
    series: Series,
    steps: number,
  ) {
    const rows = series.values.length;
    const order = Math.max(0, ...mean.terms.map((term) => term.weights?.length ?? 0));
    this.autoregression = new Float64Array(order);
    this.history = new Float64Array(order + steps);
    this.history.set(series.values.subarray(rows - order));
    this.means = this.history.subarray(order);
    this.responses = new Float64Array(steps);
    this.futures = mean.terms.map((term) => {
      if (term.weights) return undefined;
      const value = term.column(series);
      const past = Float64Array.from({ length: rows - term.lags }, (_, i) => value(term.lags + i));
      const future = new Float64Array(steps).fill(average(past));
      if (term.lags > 0) future[0] = value(rows);
      return future;
    });
  }

  /** Fills `means` and `responses` for coefficients in the series' units, the intercept first. */
  run(coefficients: ArrayLike<number>): void {
    const { autoregression, history, responses, futures } = this;
    const order = autoregression.length;
    autoregression.fill(0);
    this.mean.terms.forEach(({ weights = [] }, j) => {
      for (let i = 0; i < weights.length; i++)
        autoregression[i] += coefficients[j + 1] * weights[i];
    });
    for (let step = 0; step < responses.length; step++) {
      let value = coefficients[0];
      let response = step === 0 ? 1 : 0;
      for (let j = 0; j < futures.length; j++) {
        value += coefficients[j + 1] * (futures[j]?.[step] ?? 0);
      }
      for (let i = 0; i < order; i++) value += autoregression[i] * history[order + step - 1 - i];
      for (let i = 0; i < order && i < step; i++) {
        response += autoregression[i] * responses[step - 1 - i];
      }
      history[order + step] = value;
      responses[step] = response;
    }
  }

  /** After `run`: the forecast error's variance at a horizon, for shocks of unit variance. */
  varianceFactor(horizon: number): number {
    let total = 0;
    for (let i = 0; i < horizon; i++) total += this.responses[i] ** 2;
    return total;
  }
}
