// Prior and posterior predictive checks (Gelman, Meng and Stern, 1996).
import {
  checkInteger,
  checkOptions,
  checkSeed,
  InputError,
  limits,
  Random,
  RUN_OPTIONS,
  toSeries,
  type BayesianFit,
  type Posterior,
  type PosteriorSource,
  type RunOptions,
  type Series,
  type SeriesLike,
} from 'breakwise';
import { average, quantileOfSorted, sorted, variance } from 'breakwise/numerics';
import { correlationsOf, shapeOf, standardised } from '../statistics.js';
import { eachOf, evenly } from '../summary/index.js';
import { checkBayesian } from './experiment.js';
import { rebind } from './rebind.js';

type Statistics = Readonly<Record<string, (values: Float64Array) => number>>;

/** The options of `priorPredictive` and `posteriorPredictive`. */
export interface PredictiveOptions extends RunOptions {
  /** Series to simulate. Default: 400, or fewer for a long series. */
  replications?: number;
  /** Default: the fit's, or chosen at random and reported. */
  seed?: number;
  /** Functions of the rows of the likelihood, in place of the default ones. */
  statistics?: Statistics;
}

/** A statistic of the series, beside the same of each simulated one. */
export interface PredictiveStatistic {
  name: string;
  observed: number;
  /** Without those for which it is not a finite number. */
  replicated: Float64Array;
  /** The share of them above `observed`, with ties halved. Near 0 or 1, the model misses this feature. */
  pValue: number;
}

/** Series simulated from a model, set against the real one. `writeReport` plots it. */
export interface PredictiveCheck {
  kind: 'predictive';
  /** Where the parameters were drawn from. */
  source: 'prior' | 'posterior';
  model: string;
  series: Series;
  seed: number;
  /** The simulated series, on the rows of the likelihood. */
  replicates: Float64Array[];
  /** Their quantiles at each of those rows. */
  band: Record<'q05' | 'q50' | 'q95', Float64Array>;
  statistics: PredictiveStatistic[];
  /** False if the draws are those of a fit that has not converged. */
  converged: boolean;
  warnings: string[];
}

const STATISTICS: Statistics = {
  mean: average,
  sd: (values) => Math.sqrt(variance(values)),
  minimum: (values) => values.reduce((a, b) => Math.min(a, b)),
  maximum: (values) => values.reduce((a, b) => Math.max(a, b)),
  skewness: (values) => shapeOf(values).skewness,
  kurtosis: (values) => shapeOf(values).kurtosis,
  autocorrelation: (values) => correlationsOf(values)(1),
  clustering: (values) => correlationsOf(standardised(values).map(Math.abs))(1),
};

const REPLICATIONS = { usual: 400, fewest: 40, values: 4e6, tabulated: 2e5 };
/** Beyond this a value has no square, and so its series no statistics. */
const EXPLODED = 1e150;
/** A stream of random numbers that no chain uses. */
const STREAM = [0, 0, 1];

/** Simulates the series from the prior. `data` gives its length, first lags and other columns. */
export async function priorPredictive(
  model: PosteriorSource,
  data: SeriesLike | BayesianFit,
  options: PredictiveOptions = {},
): Promise<PredictiveCheck> {
  const owner = 'priorPredictive';
  checkBayesian(owner, model);
  const running = runOptionsOf(owner, options);
  const fit = (data as BayesianFit)?.kind === 'bayesian' ? (data as BayesianFit) : undefined;
  const series = fit?.series ?? toSeries(data as SeriesLike);
  const seed = checkSeed(options.seed ?? fit?.seed);
  const preparing = { ...running, sampler: model.samplers[0], seed };
  const posterior = fit
    ? await rebind(owner, model, fit, running)
    : model.bind(series, { prepared: await model.prepare?.(series, preparing) });
  const drawPrior = posterior.drawPrior?.bind(posterior);
  if (!drawPrior) {
    throw new InputError(
      `${model.name} cannot be drawn from its prior, as a model with logPrior cannot.`,
    );
  }
  const heading = { source: 'prior', model: model.name, series, seed, converged: true } as const;
  return check(heading, posterior, options, (_, random) => drawPrior(random, posterior.rows));
}

/** Simulates the series from evenly spaced draws of a fit, each with its own breaks. */
export async function posteriorPredictive(
  model: PosteriorSource,
  fit: BayesianFit,
  options: PredictiveOptions = {},
): Promise<PredictiveCheck> {
  const owner = 'posteriorPredictive';
  const posterior = await rebind(owner, model, fit, runOptionsOf(owner, options));
  const restore = posterior.restore?.bind(posterior);
  if (!restore) throw new InputError(`${model.name} has no restore, which ${owner} needs.`);
  const { series, converged } = fit;
  const seed = checkSeed(options.seed ?? fit.seed);
  const chosen = evenly(eachOf(fit.draws), countOf(options, posterior));
  const heading = { source: 'posterior', model: model.name, series, seed, converged } as const;
  return check(heading, posterior, options, (i) => restore(chosen[i % chosen.length]));
}

function runOptionsOf(owner: string, options: PredictiveOptions): RunOptions {
  checkOptions(owner, options, ['replications', 'seed', 'statistics', ...RUN_OPTIONS]);
  const { statistics = STATISTICS, workers, executor, signal, onProgress, onNote } = options;
  const given = typeof statistics === 'object' && statistics ? Object.values(statistics) : [];
  if (given.length === 0 || given.some((each) => typeof each !== 'function')) {
    throw new InputError(
      'statistics must name functions of a series, as in { zeros: (y) => y.filter((x) => x === 0).length }.',
    );
  }
  return { workers, executor, signal, onProgress, onNote };
}

function countOf({ replications }: PredictiveOptions, { rows, simulate }: Posterior): number {
  const { usual, fewest } = REPLICATIONS;
  const values = simulate ? REPLICATIONS.values : REPLICATIONS.tabulated;
  if (replications === undefined)
    return Math.max(fewest, Math.min(usual, Math.floor(values / rows)));
  const max = Math.floor(limits.storedValues / rows);
  return checkInteger('replications', replications, { min: 2, max });
}

function check(
  heading: Pick<PredictiveCheck, 'source' | 'model' | 'series' | 'seed' | 'converged'>,
  posterior: Posterior,
  options: PredictiveOptions,
  positionOf: (replication: number, random: Random) => object,
): PredictiveCheck {
  const { model, source, series, seed, converged } = heading;
  const draw = (posterior.simulate ?? posterior.replicate)?.bind(posterior);
  if (!draw) {
    throw new InputError(
      `${model} cannot simulate a series. Add simulate(parameters, data, t, random), a draw of y[t], to its definition.`,
    );
  }
  const count = countOf(options, posterior);
  const replicates: Float64Array[] = [];
  let fault = '';
  for (let i = 0; i < count; i++) {
    const random = new Random(seed, ...STREAM, i);
    try {
      const values = draw(positionOf(i, random), random).slice(posterior.lags);
      if (values.every((value) => Math.abs(value) < EXPLODED)) replicates.push(values);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault = ` ${error.message}`;
    }
  }
  const lost = `${count - replicates.length} of ${count} series from the ${source} of ${model} exploded or could not be drawn`;
  if (replicates.length < 2) throw new InputError(`${lost}.${fault || ' Use narrower priors.'}`);
  const observed = series.values.slice(posterior.lags);
  return {
    kind: 'predictive',
    ...heading,
    replicates,
    band: bandOf(replicates),
    statistics: compare(options.statistics, observed, replicates),
    warnings: [
      ...(converged ? [] : ['The fit has not converged.']),
      ...(replicates.length < count ? [`${lost}, and are left out.${fault}`] : []),
    ],
  };
}

function bandOf(replicates: Float64Array[]): PredictiveCheck['band'] {
  const [q05, q50, q95] = [0, 1, 2].map(() => new Float64Array(replicates[0].length));
  for (let row = 0; row < q50.length; row++) {
    const ascending = sorted(replicates.map((values) => values[row]));
    [q05[row], q50[row], q95[row]] = [0.05, 0.5, 0.95].map((p) => quantileOfSorted(ascending, p));
  }
  return { q05, q50, q95 };
}

/** A default statistic that the series lacks, as a constant one lacks a skewness, is left out. */
function compare(
  own: Statistics | undefined,
  values: Float64Array,
  replicates: Float64Array[],
): PredictiveStatistic[] {
  return Object.entries(own ?? STATISTICS).flatMap(([name, statistic]) => {
    // Each gets a copy, since a median may well sort it in place.
    const observed = statistic(values.slice());
    const replicated = Float64Array.from(replicates, (each) => statistic(each.slice())).filter(
      Number.isFinite,
    );
    if (!Number.isFinite(observed) || replicated.length === 0) {
      if (!own) return [];
      throw new InputError(`The statistic "${name}" must return a finite number.`);
    }
    const above = replicated.reduce(
      (total, x) => total + (x === observed ? 0.5 : +(x > observed)),
      0,
    );
    return { name, observed, replicated, pValue: above / replicated.length };
  });
}
