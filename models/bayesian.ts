import { sample, type BayesianModel, type PosteriorSource } from 'breakwise';
import { converged } from 'breakwise/diagnostics';

/** Completes a posterior into a model: it gains `fit`, and runs until it has converged. */
export function bayesianModel<Position extends object>(
  source: PosteriorSource<Position>,
): BayesianModel<Position> {
  const model: BayesianModel<Position> = {
    stoppingRule: (ess) => converged({ ess }),
    ...source,
    fit: (series, options) => sample(model, series, options),
  };
  return model;
}
