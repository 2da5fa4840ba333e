import { coefficientNames, type Description, type Series } from 'breakwise';
import {
  closeRival,
  deltaMethod,
  invertFree,
  measureHessian,
  onBounds,
  sandwich,
} from 'breakwise/numerics';
import { coefficientsAt, likelihoodOf, type GarchState, type Specification } from './estimate.js';
import { equationCoordinates, persistenceOf } from './likelihood.js';

/** Fewer rows than this say little about a variance equation. */
const FEW_ROWS = 100;

export function describeGarch(
  specification: Specification,
  { scaling, modes }: GarchState,
  series: Series,
): Description {
  const { scale } = scaling;
  const { symmetric = false } = specification;
  const [best] = modes.minima;
  const likelihood = likelihoodOf(specification, series, scaling);
  const names = coefficientNames(specification.mean);
  const shockNames = specification.family.parameters.map(({ name }) => name);
  const report = (point: Float64Array): Record<string, number> => {
    const { omega, alpha, gamma, beta } = likelihood.equation(point);
    return {
      ...named(names, coefficientsAt(point, scaling)),
      omega: omega * scale * scale,
      ...(symmetric ? { alpha, beta } : { alpha, gamma, beta }),
      ...named(shockNames, likelihood.shockValues(point)),
    };
  };

  const held = onBounds(likelihood, best.point);
  const { alpha, gamma } = likelihood.equation(best.point);
  const clusters = alpha > 0 || gamma > 0;
  // With no reaction to shocks, only ω / (1 − β) is identified.
  const unidentified = clusters ? -1 : likelihood.betaAt;
  const fixed = held.map((onBound, i) => onBound || i === unidentified);
  const bread = invertFree(measureHessian(likelihood, best), fixed);
  // Bollerslev and Wooldridge's H⁻¹ J H⁻¹ holds even if the errors' family is wrong.
  const covariance = bread && sandwich(bread, likelihood.outerProduct(best.point));

  const { value } = likelihood.evaluate(best.point);
  const rows = likelihood.residuals.length;
  const persistence = persistenceOf(likelihood.equation(best.point), likelihood.shock(best.point));
  const estimates = deltaMethod(report, best.point, covariance);
  const coordinates = [...names, ...equationCoordinates(symmetric), ...shockNames];
  const bounded = coordinates.filter((_, i) => held[i]);
  const rival = closeRival(modes);
  const { converged } = best;
  const warnings = [
    !converged &&
      'The optimiser did not converge, so these estimates may not be a maximum. Look for ' +
        'outliers or runs of equal values, or try other errors or a smaller mean.',
    converged &&
      !bread &&
      'The likelihood is flat in some direction, so there are no standard errors.',
    bounded.length > 0 &&
      `The optimiser ended on a bound for ${bounded.join(', ')}. A parameter on its bound has no ` +
        'standard error, and the other errors take it as known.',
    !clusters &&
      'The variance does not react to shocks, so beta is not identified. A model with a constant ' +
        'variance, such as ols, may serve as well.',
    persistence >= 1 &&
      `The variance's persistence is ${persistence.toFixed(4)}, not below the stationarity bound ` +
        'of 1, so its forecasts grow without limit. The variance may have breaks.',
    rival !== undefined &&
      `The log-likelihood is only ${(rival.value - best.value).toFixed(2)} lower at another mode, with beta = ` +
        `${report(rival.point).beta.toFixed(3)}. The standard errors do not allow for it.`,
    rows < FEW_ROWS && `${rows} rows are few for GARCH, so the estimates are unreliable.`,
  ].filter((warning) => warning !== false);
  const logLikelihood = (cost: number): number => -cost - rows * Math.log(scale);
  return {
    estimates,
    logLikelihood: logLikelihood(value),
    residuals: likelihood.residuals.map((error) => error * scale),
    volatility: likelihood.variances.subarray(0, rows).map((h) => Math.sqrt(h) * scale),
    converged,
    warnings,
    details: {
      persistence,
      longRunVariance: persistence < 1 ? estimates.omega.value / (1 - persistence) : null,
      modes: modes.minima.map((mode) => ({
        ...report(mode.point),
        logLikelihood: logLikelihood(mode.value),
      })),
    },
  };
}

function named(names: readonly string[], values: readonly number[]): Record<string, number> {
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}
