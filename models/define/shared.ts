// What both kinds of model make of a definition alike.
import type { Posterior, PosteriorSource, Sampler, Series } from 'breakwise';
import { parallelTempering } from 'breakwise/samplers';
import { bayesianModel } from '../bayesian.js';
import type { Definition } from './definition.js';
import type { Values } from './parameters.js';
import { quantileResiduals } from './residuals.js';
import type { RowData } from './rows.js';
import { simulateByTable, simulateRows } from './simulate.js';
import { trialOf } from './trial/trial.js';

export function usersModel<Position extends object>(
  definition: Definition,
  source: Omit<PosteriorSource<Position>, 'name'>,
) {
  const { name = 'custom', mean } = definition;
  return bayesianModel({ name, mean, trial: trialOf(definition), ...source });
}

/** What goes row by row, given a position's parameters at each row t. */
export function rowMethods<Position extends object>(
  definition: Definition,
  series: Series,
  data: RowData,
  restore: (draw: Float64Array) => Position,
  valuesOf: (position: Position) => (t: number) => Values,
): Pick<Posterior<Position>, 'simulate' | 'replicate' | 'residuals'> {
  const by = (simulate: Definition['simulate']): Posterior<Position>['simulate'] =>
    simulate &&
    ((position, random) =>
      simulateRows({ ...definition, simulate }, series, valuesOf(position), random));
  const simulate = by(definition.simulate?.bind(definition));
  if (!definition.logLikelihood) return { simulate };
  const known = {};
  return {
    simulate,
    replicate: by(simulateByTable(definition, series)),
    residuals: (draw, random) =>
      quantileResiduals(definition, data, valuesOf(restore(draw)), known, random),
  };
}

/** A sampler under parallel tempering, with a longer warm-up in which to space the ladder. */
export function tempered<Position extends object>(
  sampler: Sampler<Position>,
  logLikelihood: Posterior<Position>['logLikelihood'],
): Sampler<Position> {
  const kernel = parallelTempering(sampler.kernel, { logLikelihood });
  return { ...sampler, kernel, warmup: 2 * (sampler.warmup ?? 500) };
}
