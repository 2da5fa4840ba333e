import {
  checkOptions,
  forecast,
  InputError,
  readSeries,
  restoreModel,
  reviseRun,
  RUN_OPTIONS,
  sample,
  toSeries,
  withExecutor,
  type BayesianFit,
  type BayesianModel,
  type Forecast,
  type Model,
  type ReadOptions,
  type RunOptions,
  type SamplerState,
  type SavedRun,
  type Series,
  type SeriesLike,
} from 'breakwise';
import { recentBreaks, type RecentBreaks } from 'breakwise/diagnostics';
import { ParticleSequence, type FittedState } from 'breakwise/samplers';
import { withNewRows } from './new-rows.js';

/** The options of `update`. */
export interface UpdateOptions extends RunOptions {
  /** The run's model, where it cannot be rebuilt from what was saved. */
  model?: Model;
  /** Of the forecast. Default: `[1]`. */
  horizons?: readonly number[];
  futureBreaks?: boolean;
  /** For a file: the last date to take. A `to` that the run was fitted with no longer applies. */
  to?: string;
}

/** What `update` gives. */
export interface Update {
  /** Rows that were new. With none, nothing was written. */
  absorbed: number;
  fit: BayesianFit;
  forecast: Forecast;
  recentBreaks: RecentBreaks[];
  /** What reading the file did. */
  notes: readonly string[];
}

/**
 * Absorbs the rows that a saved run has not seen, saves it atomically, and forecasts. `newer` is a
 * file, which is read as the run's own was; or a series; or plain numbers in the data's own units.
 */
export async function update(
  folder: string,
  newer: string | SeriesLike,
  options: UpdateOptions = {},
): Promise<Update> {
  checkOptions('update', options, ['model', 'horizons', 'futureBreaks', 'to', ...RUN_OPTIONS]);
  const { model: given, horizons, futureBreaks, to, ...running } = options;
  return reviseRun(folder, async (run, commit) => {
    const saved = finishedFit(run);
    const arrived = await readAlike(run.series.undifferenced ?? run.series, newer, to);
    const series = withNewRows(run.series, arrived);
    const model = (await restoreModel(run, {
      model: given,
      onNote: options.onNote,
    })) as BayesianModel;
    const absorbed = series.values.length - run.series.values.length;
    const before = { fit: saved, state: run.state };
    const { fit, state } = absorbed > 0 ? await carry(model, before, series, running) : before;
    const next = await forecast(model, fit, { horizons, futureBreaks, signal: options.signal });
    if (absorbed > 0) {
      const settings = JSON.parse(JSON.stringify((state as SamplerState).settings));
      commit({ series, fit, state, settings, results: { forecast: next } });
    }
    return { absorbed, fit, forecast: next, recentBreaks: recentBreaks(fit), notes: arrived.notes };
  });
}

/**
 * Carries a fit forward to a longer series, in memory. Pass the result to the next call. A model
 * that cannot absorb rows, such as one that chooses its number of breaks exactly, is fitted afresh.
 */
export async function absorbRows(
  model: BayesianModel,
  before: FittedState,
  data: SeriesLike,
  options: RunOptions = {},
): Promise<Required<FittedState>> {
  checkOptions('absorbRows', options, RUN_OPTIONS);
  return carry(model, before, withNewRows(before.fit.series, toSeries(data)), options);
}

async function carry(
  model: BayesianModel,
  before: FittedState,
  series: Series,
  options: RunOptions,
): Promise<Required<FittedState>> {
  return withExecutor(options, Infinity, async (executor) => {
    const sequence = ParticleSequence.ifAbsorbing(model, series, before, { ...options, executor });
    if (!sequence) {
      const { sampler, seed, draws } = before.fit;
      let state: unknown;
      const targetEss = (before.state as SamplerState | undefined)?.settings.targetEss;
      const settings = { sampler, seed, chains: draws.chains.length, targetEss };
      const fit = await sample(model, series, {
        ...options,
        ...settings,
        executor,
        onState: (latest) => (state = latest),
      });
      return { fit, state };
    }
    const { targetEss } = sequence.state.settings;
    const total = series.values.length - sequence.length;
    for (let done = 1; done <= total; done++) {
      await sequence.absorb();
      options.onProgress?.({ phase: 'absorbing', done, total });
    }
    return { fit: await sequence.finish(model.stoppingRule?.(targetEss)), state: sequence.state };
  });
}

function finishedFit({ folder, fit, finished }: SavedRun): BayesianFit {
  if (!finished)
    throw new InputError(
      `The run in ${folder} has not finished. Finish it with: breakwise resume ${folder}`,
    );
  if (fit?.kind === 'bayesian') return fit;
  throw new InputError(`${folder} holds no Bayesian fit to update. Save one with fit --out.`);
}

async function readAlike(saved: Series, newer: string | SeriesLike, to?: string): Promise<Series> {
  if (typeof newer === 'string') {
    const options: ReadOptions = { ...saved.source, ...saved.transform, to };
    return readSeries(newer, options);
  }
  const series = 'transform' in newer ? newer : toSeries(newer, saved.transform);
  if (
    series.transform.log === saved.transform.log &&
    series.transform.multiply === saved.transform.multiply
  )
    return series;
  throw new InputError(
    `The new rows must be transformed as the saved ones were: ${JSON.stringify(saved.transform)}.`,
  );
}
