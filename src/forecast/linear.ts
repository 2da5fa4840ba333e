import type { Predictive } from '../contracts/index.js';
import type { Mean } from '../design/index.js';
import type { Series } from '../series/index.js';
import { gaussianPredictive } from './predictive.js';
import { projectTerms, type Projection, type Remainder } from './regressors.js';

/**
 * Iterates a linear model from the last row of a series. One instance serves many draws.
 * Regressors that lie in the future are predicted from the series given, and from nothing later.
 * For a `cumulative` series, every result is that of the sum of the values up to a horizon.
 * @plumbing
 */
export class LinearForecaster {
  /** After `run`: the expected value 1, 2, ... rows ahead. */
  readonly means: Float64Array;
  /** After `run`: ψ, the response to a shock 0, 1, ... rows earlier. */
  readonly responses: Float64Array;
  private readonly autoregression: Float64Array;
  private readonly history: Float64Array;
  private readonly projections: Projection[];
  /** The terms that have to be predicted, with each one's coefficient in the last run. */
  private readonly uncertain: (Remainder & { term: number; coefficient: number; effect: number })[];
  /** The covariance of their innovations, row-major. */
  private readonly covariance: Float64Array;
  private readonly cumulative: boolean;

  constructor(mean: Mean, series: Series, steps: number) {
    this.cumulative = series.cumulative === true;
    this.projections = projectTerms(mean, series, steps);
    const order = Math.max(0, ...this.projections.map(({ weights }) => weights.length));
    this.autoregression = new Float64Array(order);
    this.history = new Float64Array(order + steps);
    this.history.set(series.values.subarray(series.values.length - order));
    this.means = this.history.subarray(order);
    this.responses = new Float64Array(steps);
    this.uncertain = this.projections.flatMap(({ remainder }, term) => {
      return remainder ? [{ ...remainder, term, coefficient: 0, effect: 0 }] : [];
    });
    const errors = this.uncertain.map(({ innovations }) => innovations);
    this.covariance = Float64Array.from(
      errors.flatMap((a) => errors.map((b) => meanProduct(a, b))),
    );
  }

  /** Fills `means` and `responses` for coefficients in the series' units, the intercept first. */
  run(coefficients: ArrayLike<number>): void {
    const { autoregression, history, responses, projections } = this;
    const order = autoregression.length;
    autoregression.fill(0);
    for (let j = 0; j < projections.length; j++) {
      const { weights } = projections[j];
      for (let i = 0; i < weights.length; i++)
        autoregression[i] += coefficients[j + 1] * weights[i];
    }
    for (const regressor of this.uncertain)
      regressor.coefficient = coefficients[regressor.term + 1];
    for (let step = 0; step < responses.length; step++) {
      let value = coefficients[0];
      let response = step === 0 ? 1 : 0;
      for (let j = 0; j < projections.length; j++) {
        value += coefficients[j + 1] * projections[j].offsets[step];
      }
      // The newest lag comes last, so a step's sums can start before the step before it has ended.
      const early = Math.min(order, step);
      for (let i = order - 1; i >= early; i--)
        value += autoregression[i] * history[order + step - 1 - i];
      for (let i = early - 1; i >= 0; i--) {
        value += autoregression[i] * history[order + step - 1 - i];
        response += autoregression[i] * responses[step - 1 - i];
      }
      history[order + step] = value;
      responses[step] = response;
    }
    for (let step = 1; this.cumulative && step < responses.length; step++) {
      this.means[step] += this.means[step - 1];
      responses[step] += responses[step - 1];
    }
  }

  /** After `run`: the forecast error's variance at a horizon, for shocks of unit variance. */
  varianceFactor(horizon: number): number {
    let total = 0;
    for (let i = 0; i < horizon; i++) total += this.responses[i] ** 2;
    return total;
  }

  /**
   * After `run`: the variance that predicted regressors add at a horizon. An innovation to one of
   * them moves the series i rows later by g(i) = ρ g(i − 1) + β ψ(i).
   */
  regressorVariance(horizon: number): number {
    const { uncertain, responses } = this;
    let total = 0;
    for (let i = 0; i < horizon && uncertain.length > 0; i++) {
      for (const regressor of uncertain) {
        const carried = i === 0 ? 0 : regressor.persistence * regressor.effect;
        const unknown = horizon - 1 - i >= regressor.from;
        regressor.effect = unknown ? carried + regressor.coefficient * responses[i] : 0;
      }
      total += this.varianceOfEffects();
    }
    return total;
  }

  /** After `run`: the whole variance at a horizon, for shocks of a constant variance. */
  variance(horizon: number, shockVariance: number): number {
    return shockVariance * this.varianceFactor(horizon) + this.regressorVariance(horizon);
  }

  /**
   * The forecast of the last of several steps, each with its own coefficients followed by its own
   * variance. It works backwards, carrying the effect on that value of every earlier one.
   * `shocks` holds what each step's error adds to the variance.
   */
  across(steps: readonly ArrayLike<number>[]): {
    mean: number;
    variance: number;
    shocks: Float64Array;
  } {
    const shocks = new Float64Array(steps.length);
    const { projections, uncertain, history } = this;
    const order = this.autoregression.length;
    const effects = new Float64Array(order + steps.length);
    effects.fill(1, this.cumulative ? order : -1);
    for (const regressor of uncertain) regressor.effect = 0;
    let [mean, variance] = [0, 0];
    for (let step = steps.length - 1; step >= 0; step--) {
      const [regime, effect] = [steps[step], effects[order + step]];
      mean += effect * regime[0];
      projections.forEach(({ weights, offsets }, j) => {
        const pull = effect * regime[j + 1];
        mean += pull * offsets[step];
        for (let i = 0; i < weights.length; i++) effects[order + step - 1 - i] += pull * weights[i];
      });
      for (const regressor of uncertain) {
        const carried = regressor.persistence * regressor.effect;
        regressor.effect =
          step >= regressor.from ? carried + regime[regressor.term + 1] * effect : 0;
      }
      shocks[step] = effect ** 2 * regime[projections.length + 1];
      variance += shocks[step] + this.varianceOfEffects();
    }
    for (let i = 0; i < order; i++) mean += effects[i] * history[i];
    return { mean, variance, shocks };
  }

  /** What one step's innovations to the predicted regressors add, given their effects. */
  private varianceOfEffects(): number {
    const { uncertain, covariance } = this;
    const count = uncertain.length;
    let total = 0;
    for (let j = 0; j < count; j++) {
      for (let k = 0; k < count; k++) {
        total += uncertain[j].effect * covariance[j * count + k] * uncertain[k].effect;
      }
    }
    return total;
  }
}

/** The forecasts of a Gaussian regression whose parameters are taken as known. */
export function linearForecasts(
  mean: Mean,
  { coefficients, variance }: { coefficients: ArrayLike<number>; variance: number },
  series: Series,
  horizons: readonly number[],
): Predictive[] {
  const forecaster = new LinearForecaster(mean, series, Math.max(...horizons));
  forecaster.run(coefficients);
  return horizons.map((horizon) => {
    const sd = Math.sqrt(forecaster.variance(horizon, variance));
    return gaussianPredictive(forecaster.means[horizon - 1], sd);
  });
}

function meanProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total / Math.max(1, a.length);
}
