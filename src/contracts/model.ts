import type { RunOptions } from '../run/executor.js';
import type { SampleOptions } from '../run/settings.js';
import type { StoppingRule } from '../run/stopping.js';
import type { Series, SeriesLike } from '../series/series.js';
import type { BindOptions, Posterior } from './posterior.js';
import type { BayesianFit, Fit } from './fit.js';

/** What every model offers, Bayesian or not, built in or a user's. */
export interface Model<Result extends Fit = Fit> {
  readonly name: string;
  fit(series: SeriesLike, options?: SampleOptions): Promise<Result>;
}

/** What the driver needs of a Bayesian model. */
export interface PosteriorSource<Position extends object = object> {
  readonly name: string;
  /** The names that `Posterior.sampler` takes. The first is the default. */
  readonly samplers: readonly string[];
  bind(series: Series, options?: BindOptions): Posterior<Position>;
  /** Heavy work that all chains share, done once. The result is plain data, passed to `bind`. */
  prepare?(series: Series, options: PrepareOptions): Promise<unknown>;
  /** The rule that applies when the caller gives none. */
  stoppingRule?(targetEss: number): StoppingRule;
}

export interface PrepareOptions extends RunOptions {
  sampler: string;
  seed: number;
}

export interface BayesianModel<Position extends object = object>
  extends Model<BayesianFit>, PosteriorSource<Position> {}
