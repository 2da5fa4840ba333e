import {
  blocking,
  withinLimit,
  checkVaries,
  InputError,
  portable,
  SAMPLE_OPTIONS,
  toSeries,
} from 'breakwise';
import type { BayesianFit, BayesianModel, SampleOptions, Series, SeriesLike } from 'breakwise';
import { bayesianModel, createModel, type ModelChoice } from '../../models/index.js';
import { decide } from './choices.js';
import { chooseTransform, isLikeRandomWalk } from './transform.js';

/** What `detect` settled on. */
export interface Chosen {
  /** With the flags that select the series, and the seed, these make `breakwise fit` repeat it. */
  flags: string[];
  /** In plain words. */
  reasons: string[];
}

/** Choices that are not left to `detect`: the options of `sparse-cp` by the names of their flags, and the transform. */
export interface ChoiceOptions extends ModelChoice {
  /** True takes logs, and false rules them out. */
  log?: boolean;
  difference?: boolean;
  /** The sampler that will be used, since `gibbs` rules out some choices. */
  sampler?: string;
  /** Give up with an error if the choice takes much longer than this. */
  maxSeconds?: number;
}

/** The options of `detect`. */
export interface DetectOptions extends ChoiceOptions, SampleOptions {}

/** What `chooseModel` gives. */
export interface ChosenModel {
  /** Its fits hold `chosen` among their details. */
  model: BayesianModel;
  /** The series to fit it to: the given one, or its logs or differences. */
  series: Series;
  chosen: Chosen;
  /** What the choice has left of `maxSeconds`, for the fit. */
  maxSeconds?: number;
}

const FEWEST_ROWS = 12;
const RANDOM_WALK =
  'A random walk without breaks explains the series as well, so any breaks describe its path and may have no cause.';

/** Finds the breaks of any series: `chooseModel`, and then a fit. */
export async function detect(
  data: SeriesLike,
  options: DetectOptions = {},
): Promise<BayesianFit & { chosen: Chosen }> {
  const part = (isSampling: boolean): object =>
    Object.fromEntries(
      Object.entries(options).filter(([name]) => SAMPLE_OPTIONS.includes(name) === isSampling),
    );
  const { model, series, chosen, maxSeconds } = await chooseModel(data, {
    ...part(false),
    sampler: options.sampler,
    maxSeconds: options.maxSeconds,
  });
  return { ...(await model.fit(series, { ...part(true), maxSeconds })), chosen };
}

/**
 * Settles whether a series wants logs or differences, a trend, a season, lags and Student errors. It draws
 * no random numbers. Pass the result to `forecast` or `fitAndSave`, or this function to `batchFit`.
 */
export async function chooseModel(
  data: SeriesLike,
  { maxSeconds, ...options }: ChoiceOptions = {},
): Promise<ChosenModel> {
  const start = performance.now();
  const choice = await withinLimit('The choice of a model', { maxSeconds }, (signal) =>
    blocking(signal, () => choose(data, options)),
  );
  if (maxSeconds === undefined) return choice;
  // In whole tenths, since messages quote it.
  const tenths = Math.floor((performance.now() - start) / 100);
  return {
    ...choice,
    maxSeconds: tenths ? Math.max(1, Math.round(10 * maxSeconds - tenths)) / 10 : maxSeconds,
  };
}

async function choose(data: SeriesLike, options: ChoiceOptions): Promise<ChosenModel> {
  const { log, difference, sampler, ...rest } = options;
  const given: ModelChoice = Object.fromEntries(
    Object.entries(rest).filter(([, value]) => value !== undefined),
  );
  const original = toSeries(data);
  const { values } = original.undifferenced ?? original;
  if (values.length < FEWEST_ROWS) {
    throw new InputError(
      `Too few rows: detect needs ${FEWEST_ROWS} to tell a break from a trend or from noise, and the series has ${values.length}.`,
    );
  }
  checkVaries(values);

  const { outline, reasons } = chooseTransform(original, { log, difference });
  const { series } = outline;
  const decisions = decide(outline, given, sampler);
  const choice: ModelChoice = Object.assign({}, ...decisions.map((each) => each.options), given);
  const transform = (['log', 'difference'] as const).filter((name) => series.transform[name]);
  const chosen = {
    flags: [...transform.map((name) => `--${name}`), ...flagsOf(choice)],
    reasons: [
      ...reasons,
      ...decisions.flatMap((each) => each.reasons),
      ...(Object.keys(given).length > 0 ? [`As given: ${flagsOf(given).join(' ')}.`] : []),
      ...(!series.transform.difference && isLikeRandomWalk(outline) ? [RANDOM_WALK] : []),
    ],
  };
  const model = (await createModel('sparse-cp', choice)) as BayesianModel;
  return { model: withChosen(model, chosen), series, chosen };
}

function flagsOf(choice: ModelChoice): string[] {
  return Object.entries(choice).flatMap(([name, value]) => {
    const words = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    if (typeof value !== 'boolean') return [`--${words}`, String(value) || 'none'];
    return value ? [] : [`--no-${words}`];
  });
}

/** The choice travels with the model, so that a resumed or updated run still states it. */
const withChosen = portable(
  'breakwise/models',
  'withChosen',
  (
    { name, mean, samplers, bind, prepare, preparingJobs }: BayesianModel,
    chosen: Chosen,
  ): BayesianModel =>
    bayesianModel({
      ...{ name, mean, samplers, prepare, preparingJobs },
      bind(series, options) {
        const posterior = bind(series, options);
        return { ...posterior, details: { ...posterior.details, chosen } };
      },
    }),
);
