import {
  BreakColumns,
  breakVariables,
  InputError,
  portable,
  type BayesianModel,
  type Kernel,
  type Posterior,
  type Random,
  type Series,
} from 'breakwise';
import { adaptiveMetropolis, ellipticalSlice, slice, type KernelTarget } from 'breakwise/samplers';
import { checkDefinition, type RowDefinition } from './definition.js';
import { derivedColumns } from './derived.js';
import { FlatLikelihood } from './flat-likelihood.js';
import { predictRows } from './forecast/predict.js';
import { JointPrior } from './joint-prior.js';
import {
  describeValues,
  faultOf,
  type Declarations,
  type NameOf,
  type ParameterValues,
  type Values,
} from './parameters.js';
import { firstRows, rowData, type RowData } from './rows.js';
import { rowMethods, tempered, usersModel } from './shared.js';
import type { StateValues } from './state.js';
import { undefinedRegions } from './undefined-regions.js';

/** What `defineModel` takes. */
export interface ModelDefinition<
  Priors extends Declarations,
  Given = ParameterValues<Priors>,
  State = StateValues,
  Derived extends string = string,
> extends RowDefinition<Given, State, Derived> {
  /** For each name a prior, or a list of priors for an array. With `logPrior`, a bare `{ support }` will do. */
  parameters: Priors;
  /** The log density of y[t] given the earlier rows. */
  logLikelihood?(parameters: Given, data: RowData, t: number, state: NoInfer<State>): number;
  /** In place of `logLikelihood`, for recursions: the sum over rows t from `data.lags` to `end` − 1. */
  totalLogLikelihood?(parameters: Given, data: RowData, end: number): number;
  /** A term added to the log priors, for a hierarchy or a joint constraint. */
  logPrior?(parameters: Given): number;
  /** Your own kernel or Gibbs sweep, in place of the default sampler. */
  kernel?(target: KernelTarget<Given>, data: RowData): Kernel<Given>;
}

type Definition = ModelDefinition<Declarations, Values>;

const FUNCTIONS = { totalLogLikelihood: 'parameters, data, end', kernel: 'target, data' };

/** A start is the best of this many draws, which are dispersed but not absurd under vague priors. */
const START_DRAWS = 5;
/** How many starts are tried before a model is declared impossible. */
const START_ATTEMPTS = 200;

/** A Bayesian model without breaks. Its position is the object of its parameters' values. */
export const defineModel = portable('breakwise/models', 'defineModel', (definition: Definition) => {
  const elements = checkDefinition('defineModel', definition, FUNCTIONS);
  if (!definition.logLikelihood === !definition.totalLogLikelihood) {
    throw new InputError('defineModel needs either logLikelihood or totalLogLikelihood.');
  }
  if (definition.state && !definition.logLikelihood) {
    throw new InputError('state needs logLikelihood, in place of totalLogLikelihood.');
  }
  const prior = new JointPrior(definition, elements);
  const own = definition.kernel ? ['custom'] : [];
  return usersModel<Values>(definition, {
    samplers: [...own, 'elliptical', 'slice', 'metropolis', 'tempered'],
    bind: (series) => bind(definition, prior, series),
  });
}) as unknown as <Priors extends Declarations, State = StateValues, Derived extends string = never>(
  definition: ModelDefinition<Priors, ParameterValues<Priors>, State, Derived>,
) => BayesianModel<ParameterValues<Priors>, NameOf<Priors> | Derived>;

function bind(definition: Definition, prior: JointPrior, series: Series): Posterior<Values> {
  const data = rowData(definition, series);
  const likelihood = new FlatLikelihood(definition, prior, data, series.dates);
  const logLikelihood = likelihood.total.bind(likelihood);
  const target: KernelTarget<Values> = {
    parameters: definition.parameters,
    logDensity(values, { rows, exponent }) {
      const logPrior = prior.logDensity(values);
      if (exponent === 0 || logPrior === -Infinity) return logPrior;
      return logPrior + exponent * logLikelihood(values, rows);
    },
  };
  const numbers = prior.elements.filter(({ index }) => index === undefined);
  const derived = derivedColumns(definition, {
    parameters: numbers.map(({ name }) => name),
    slots: 0,
  });
  const { breaks } = derived;
  const columns = new BreakColumns(breaks);
  // Derived quantities lie between the numbers and the elements of arrays.
  const columnOf = (i: number): number =>
    i < numbers.length ? 1 + i : columns.width + i - numbers.length;
  const restore = (draw: Float64Array): Values => prior.build((_, i) => draw[columnOf(i)]);
  const faultAt = (values: Values, rows: number): string | undefined => {
    if (prior.ownLogDensity(values) === -Infinity) return undefined;
    const term = definition.logPrior ? definition.logPrior(values) : 0;
    return Number.isFinite(term)
      ? likelihood.faultAt(values, rows)
      : faultOf('logPrior', term, values);
  };
  const explain = (values: Values, rows: number): string =>
    faultAt(values, rows) ??
    (prior.logDensity(values) > -Infinity ? likelihood.explain(values, rows) : undefined) ??
    `The density is zero with ${describeValues(values)}.`;
  const basics = {
    rows: data.y.length - data.lags,
    lags: data.lags,
    breaks,
    restore,
    logLikelihood,
    logPrior: (values: Values) => prior.logDensity(values),
  };
  return {
    ...basics,
    variables: [
      ...breakVariables(breaks),
      ...prior.elements.slice(numbers.length).map(({ label }) => label),
    ],
    sampler(name) {
      if (name === 'metropolis')
        return { kernel: adaptiveMetropolis(target), warmup: 2000, thin: 4 };
      if (name === 'slice') return { kernel: slice(target), warmup: 500 };
      const own = name === 'elliptical' ? undefined : ownKernel(definition, target, data);
      if (name === 'tempered')
        return tempered({ kernel: own ?? slice(target), warmup: 500 }, logLikelihood);
      return own ? { kernel: own, warmup: 500 } : { kernel: ellipticalSlice(target), warmup: 450 };
    },
    start: (random, rows) => start(prior, target, explain, random, rows),
    record(values, rows, draw) {
      draw[0] = logLikelihood(values, rows);
      prior.flatten(values).forEach((value, i) => (draw[columnOf(i)] = value));
      derived.record(() => values, draw);
    },
    warnings: (draws) => [
      ...undefinedRegions(basics, (values) => faultAt(values, basics.rows), draws),
      ...derived.warnings(draws),
    ],
    absorb: (values, rows) => likelihood.newest(values, rows),
    predict(particles, request, random) {
      const rows = request.series.values.length - data.lags;
      const staying = (values: Values) => [
        { weight: 1, at: () => values, state: likelihood.lastState(values, rows) },
      ];
      return predictRows(definition, staying, particles, request, random);
    },
    drawPrior: definition.logPrior ? undefined : (random) => prior.draw(random),
    ...rowMethods(definition, series, data, restore, (values) => () => values),
    rowLogLikelihoods:
      definition.logLikelihood && ((draw, out) => likelihood.each(restore(draw), out)),
  };
}

/** The user's kernel is made again when the rows change, from data that end with them. */
function ownKernel(
  definition: Definition,
  target: KernelTarget<Values>,
  data: RowData,
): Kernel<Values> | undefined {
  if (!definition.kernel) return undefined;
  let made: { rows: number; kernel: Kernel<Values> } | undefined;
  const on = (rows: number): Kernel<Values> => {
    if (made?.rows === rows) return made.kernel;
    const kernel = definition.kernel?.(target, firstRows(data, rows));
    if (typeof kernel?.init !== 'function' || typeof kernel.step !== 'function')
      throw new InputError('kernel must return a kernel, such as gibbs(...) or slice(target).');
    return (made = { rows, kernel }).kernel;
  };
  on(data.y.length - data.lags);
  return {
    init: (values, random, context) => on(context.rows).init(values, random, context),
    step: (values, memory, random, context) =>
      on(context.rows).step(values, memory, random, context),
  };
}

function start(
  prior: JointPrior,
  target: KernelTarget<Values>,
  explain: (values: Values, rows: number) => string,
  random: Random,
  rows: number,
): Values {
  const context = { rows, exponent: 1, adapting: true };
  let best = prior.draw(random);
  let highest = target.logDensity(best, context);
  for (let tries = 1; tries < (highest > -Infinity ? START_DRAWS : START_ATTEMPTS); tries++) {
    const values = prior.draw(random);
    const logDensity = target.logDensity(values, context);
    if (logDensity > highest) [best, highest] = [values, logDensity];
  }
  if (highest > -Infinity) return best;
  throw new InputError(
    `No possible start was found in ${START_ATTEMPTS} tries. ${explain(best, rows)} ` +
      'Check that the data suit the likelihood, and that the priors allow values that explain them.',
  );
}
