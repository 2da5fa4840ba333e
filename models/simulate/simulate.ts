import {
  checkInteger,
  checkOptions,
  checkSeed,
  InputError,
  limits,
  Random,
  sliceSeries,
  toSeries,
  type PosteriorSource,
  type Series,
  type SeriesLike,
} from 'breakwise';
import { simulationDesign, type DesignName } from './designs.js';
import { simulateModel, type Outcome } from './from-model.js';
import { simulateScenario, type Scenario } from './scenario.js';

export interface SimulateOptions {
  /** Default: chosen at random, and reported. */
  seed?: number;
  /** Default: as many as `like` or the scenario has, or else 1,000. */
  rows?: number;
  /**
   * Supplies the first lags, the dates, the other columns, and whatever a model's priors take from
   * data. Default for a model: standard normal noise.
   */
  like?: SeriesLike;
  /** A model's parameters, in the form that its posterior holds them. Default: drawn from the prior. */
  position?: object;
}

export interface Simulation extends Outcome {
  seed: number;
}

/** A scenario's breaks and rows may be left out. */
type GivenScenario = Pick<Scenario, 'mean' | 'parameters'> & Partial<Scenario>;

const DEFAULT_ROWS = 1000;

/** A series from a named design, from a regression with given parameters, or from a Bayesian model. */
export function simulate(
  source: DesignName | GivenScenario | PosteriorSource,
  options: SimulateOptions = {},
): Simulation {
  checkOptions('simulate', options, ['seed', 'rows', 'like', 'position']);
  const seed = checkSeed(options.seed);
  const random = new Random(seed);
  const from = typeof source === 'string' ? simulationDesign(source) : source;
  if (typeof from !== 'object' || !from || !('bind' in from || 'parameters' in from)) {
    throw new InputError(
      'simulate takes a Bayesian model, the name of a design, or { mean, parameters, breaks }.',
    );
  }
  const like = options.like && toSeries(options.like);
  const most = like?.values.length;
  const own = 'rows' in from ? from.rows : undefined;
  const rows = checkInteger('rows', options.rows ?? own ?? most ?? DEFAULT_ROWS, {
    min: 1,
    max: most ?? limits.rows,
  });
  const template = like && templateFrom(like, rows);
  if ('bind' in from) {
    const shape = template ?? toSeries(Array.from({ length: rows }, () => random.normal()));
    return { ...simulateModel(from, shape, random, options.position), seed };
  }
  if (options.position) throw new InputError('position applies to a model. Leave it out.');
  const scenario = completed(from, rows);
  const { breaks, parameters } = scenario;
  const series = simulateScenario(scenario, random, template);
  return { series, breaks, parameters, discarded: 0, seed };
}

function completed(given: GivenScenario, rows: number): Scenario {
  checkOptions('A scenario', given, ['mean', 'rows', 'breaks', 'parameters']);
  const { mean, parameters, breaks = [] } = given;
  if (!Array.isArray(mean?.terms)) throw new InputError('A scenario needs a mean, such as ar(2).');
  if (!Array.isArray(breaks)) throw new InputError('breaks must be a list of rows.');
  return { mean, rows, breaks, parameters };
}

/** The first rows of a series, without what only describes its own values. */
function templateFrom(like: Series, rows: number): Series {
  return { ...sliceSeries(like, 0, rows), notes: [], warnings: [], source: undefined };
}
