import type { Description } from 'breakwise';
import { deltaMethod, invertFree, measureHessian, onBounds } from 'breakwise/numerics';
import type { ArfimaState } from './estimate.js';
import { ProfileLikelihood } from './likelihood.js';
import { gph, localWhittle } from './memory.js';
import { processAt } from './process.js';
import { warningsFor } from './warnings.js';

export function describeArfima(state: ArfimaState, values: Float64Array): Description {
  const { order, process, grid, passedOver } = state;
  const { minima } = state.chosen;
  const [best] = minima;
  const likelihood = new ProfileLikelihood(values, order);
  const problem = likelihood.problem('central', 'any');
  const held = onBounds(problem, best.point);
  const covariance = invertFree(measureHessian(problem, best), held);
  const converged = best.converged && covariance !== undefined;
  const report = (point: Float64Array): Record<string, number> => parameters(likelihood, point);

  // The delta method gives what the mean and variance inherit from the other parameters. Adding
  // their own variances, at a known process, gives the inverse of the full Hessian.
  const estimates = deltaMethod(report, best.point, covariance);
  const { meanVariance, variance, cost } = likelihood.profile(process);
  const own = { mean: Math.sqrt(meanVariance), variance: variance * Math.sqrt(2 / values.length) };
  for (const [name, se] of Object.entries(own)) {
    estimates[name].se = Math.hypot(estimates[name].se ?? 0, se);
  }
  return {
    estimates,
    logLikelihood: likelihood.logLikelihood(cost),
    residuals: likelihood.residuals(process),
    converged,
    warnings: warningsFor(state, { converged, held, rows: values.length }),
    details: {
      order: { p: order[0], q: order[1] },
      gph: gph(values),
      whittle: localWhittle(values),
      modes: (passedOver ? [...minima, passedOver] : minima).map(({ point, value }) => {
        return { ...report(point), logLikelihood: likelihood.logLikelihood(value) };
      }),
      ...(grid && {
        orders: grid.map(({ order: [p, q], logLikelihood, bic }) => ({ p, q, logLikelihood, bic })),
      }),
    },
  };
}

function parameters(likelihood: ProfileLikelihood, point: Float64Array): Record<string, number> {
  const process = processAt(point, likelihood.order);
  const { mean, variance } = likelihood.profile(process);
  const numbered = (prefix: string, coefficients: number[]): Record<string, number> =>
    Object.fromEntries(coefficients.map((value, i) => [`${prefix}${i + 1}`, value]));
  const { d, ar, ma } = process;
  return { mean, d, ...numbered('ar', ar), ...numbered('ma', ma), variance };
}
