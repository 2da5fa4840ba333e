import { LinearForecaster, type Predictive, type Series } from 'breakwise';
import { coefficientsAt, likelihoodOf, type GarchState, type Specification } from './estimate.js';
import { persistenceOf } from './likelihood.js';

/**
 * The variance at horizon k is Σ ψᵢ² E[h(n + k − i)], where ψ is the mean's response to a shock.
 * Regressors that must be predicted add their own.
 * One step ahead the distribution is exact. Further ahead it has no closed form, and the errors'
 * own shape is given the exact mean and variance.
 */
export function forecastGarch(
  specification: Specification,
  { scaling, modes }: GarchState,
  series: Series,
  horizons: readonly number[],
): Predictive[] {
  const { point } = modes.minima[0];
  const steps = horizons.reduce((longest, horizon) => Math.max(longest, horizon), 1);
  const forecaster = new LinearForecaster(specification.mean, series, steps);
  forecaster.run(coefficientsAt(point, scaling));

  const likelihood = likelihoodOf(specification, series, scaling);
  likelihood.filter(point);
  const equation = likelihood.equation(point);
  const shock = likelihood.shock(point);
  const persistence = persistenceOf(equation, shock);
  const expected = new Float64Array(steps);
  expected[0] = likelihood.variances[likelihood.residuals.length];
  for (let k = 1; k < steps; k++) expected[k] = equation.omega + persistence * expected[k - 1];

  return horizons.map((horizon) => {
    let variance = 0;
    for (let i = 0; i < horizon; i++) {
      variance += forecaster.responses[i] ** 2 * expected[horizon - 1 - i];
    }
    const total = variance * scaling.scale ** 2 + forecaster.regressorVariance(horizon);
    return shock.predictive(forecaster.means[horizon - 1], Math.sqrt(total));
  });
}
