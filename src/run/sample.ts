import { setImmediate } from 'node:timers/promises';
import type {
  BayesianFit,
  Posterior,
  PosteriorSource,
  SampleOptions,
  Settings,
  StoppingRule,
} from '../contracts/index.js';
import { monitored } from '../draws/index.js';
import { InputError, TimeIsUp } from '../errors.js';
import { toSeries, type Series, type SeriesLike } from '../series/index.js';
import { advanceChain, SLICE_MILLISECONDS } from './chain.js';
import type { Advance, Advanced, ChainState } from './chain.js';
import { withExecutor } from './executor.js';
import { blocking } from './interrupts.js';
import { unlessLate, withinLimit } from './time-limit.js';
import { reviewed } from './warnings.js';
import { RunAhead } from './run-ahead.js';
import { keptDraws, lengthen, continueRun, startRun, type RunState } from './run-state.js';
import { settingsFor } from './settings.js';

const DEFAULT_MAX_SECONDS = 600;
/** A run gives up at this multiple of its first length, scaled by the target. */
const MOST_GROWTH = 256;
/** Or at this multiple, if the chains are still so far apart that the rest would not do. */
const HOPELESS = { growth: 16, rhat: 1.3 };
/** A run that time cuts short still returns this many draws a chain, or one if they take too long. */
const FEWEST_DRAWS = 8;
const LAST_SLICE_MILLISECONDS = 100;
const UNMOVED =
  'Time ran out before some chains had taken a step, so these numbers show little but where they started.';

/**
 * Runs Markov chains on a model's posterior: until they converge, or for a fixed number of
 * `draws`. One seed gives one result on any number of workers, unless `maxSeconds` ends the run.
 */
export async function sample(
  model: PosteriorSource,
  data: SeriesLike,
  options: SampleOptions = {},
): Promise<BayesianFit> {
  if (typeof model?.bind !== 'function' || typeof model === 'function') {
    throw new InputError('sample takes a Bayesian model, such as sparseChangePoint().');
  }
  const settings = settingsFor(model, options);
  const series = toSeries(data);
  const { maxSeconds = settings.draws === undefined ? DEFAULT_MAX_SECONDS : Infinity } = options;
  const limit = { maxSeconds, deadline: performance.now() + 1000 * maxSeconds };
  return withinLimit('The work that precedes the first draw', options, async (signal) => {
    if (model.trial) await blocking(signal, () => model.trial?.(series, 'fit'));
    const driver = model.drivers?.[settings.sampler];
    if (driver) return driver(series, { ...options, signal });
    return runChains(model, series, settings, limit, { ...options, signal });
  });
}

function runChains(
  model: PosteriorSource,
  series: Series,
  settings: Settings,
  { maxSeconds, deadline }: { maxSeconds: number; deadline: number },
  options: SampleOptions,
): Promise<BayesianFit> {
  const rule = options.until ?? model.stoppingRule?.(settings.targetEss);
  if (!rule && settings.draws === undefined) {
    throw new InputError(`${model.name} has no stopping rule: give draws, or until: converged().`);
  }
  const { signal, onProgress, onNote } = options;

  return withExecutor(
    options,
    Math.max(settings.chains, model.prepare ? (model.preparingJobs ?? Infinity) : 0),
    async (executor) => {
      const { sampler, seed } = settings;
      const saved = options.resume as RunState | undefined;
      const preparing = { sampler, seed, executor, signal, onProgress, onNote };
      const prepared = saved
        ? saved.prepared
        : await blocking(signal, () => model.prepare?.(series, preparing));
      const posterior = await blocking(signal, () => model.bind(series, { prepared }));
      const width = posterior.variables.length;
      const fresh = startRun(settings, posterior.sampler(sampler), width, prepared);
      const state = saved ? continueRun(saved, settings) : fresh;
      const longest = fresh.schedule.goal * MOST_GROWTH * Math.max(1, settings.targetEss / 400);
      const advance = executor.open(advanceChain, { model, series, sampler, prepared }, options);
      const conclude = (fit: BayesianFit, when: string): Promise<BayesianFit> =>
        reviewed(fit, posterior, when, model, signal);
      const judge = (run: RunState): BayesianFit => fitOf(model.name, series, posterior, run, rule);

      // Most runs end at their first check, and a shared executor has better things to do.
      const mayRunAhead = !options.executor && executor.workers > 1;
      let earlier: RunAhead | undefined;
      let ahead: RunAhead | undefined;
      try {
        for (;;) {
          options.onState?.(state);
          await reachGoal(state, { advance, deadline, earlier, ahead }, options);
          if (state.chains.some((chain) => chain.steps < state.schedule.goal)) {
            ahead?.stop();
            const fit = judge(await withSomeDraws(state, advance, posterior));
            const when = `at the limit of ${maxSeconds} seconds`;
            if (fit.converged) fit.warnings.push(`Sampling stopped early, ${when}.`);
            else if (state.chains.some(({ steps }) => steps === 0)) fit.warnings.push(UNMOVED);
            return await conclude(fit, when);
          }
          // The slices past the goal must leave before the check takes this thread.
          if (ahead) await setImmediate();
          const fit = judge(state);
          if (fit.converged || settings.draws !== undefined) {
            ahead?.stop();
            return await conclude(fit, `in ${settings.draws} draws a chain`);
          }
          const { goal } = state.schedule;
          const stuck = (fit.verdict?.maxRhat ?? 0) > HOPELESS.rhat;
          if (goal >= (stuck ? (longest * HOPELESS.growth) / MOST_GROWTH : longest)) {
            ahead?.stop();
            return await conclude(fit, `at the limit of ${goal} steps a chain`);
          }
          lengthen(state, fit.verdict?.shortfall ?? 2);
          (earlier = ahead)?.stop();
          if (mayRunAhead)
            ahead = new RunAhead(advance, state.schedule, executor.workers, settings.chains);
        }
      } finally {
        ahead?.stop();
      }
    },
  );
}

interface Stage {
  advance: Advance;
  deadline: number;
  /** What ran past the goal before, and what is to run past this one. */
  earlier?: RunAhead;
  ahead?: RunAhead;
}

/** Advances every chain to the schedule's goal, or until the deadline. */
async function reachGoal(
  state: RunState,
  { advance, deadline, earlier, ahead }: Stage,
  { onProgress, onState, maxSeconds }: SampleOptions,
): Promise<void> {
  const { chains, schedule } = state;
  let failed = false;
  const keep = (index: number, slice: Advanced | undefined): void => {
    if (failed || !slice) return;
    chains[index] = slice.chain;
    if (slice.draws.length > 0) state.draws[index].push(slice.draws);
    onState?.(state);
    onProgress?.({
      phase: chains.some(({ steps }) => steps < schedule.adaptation) ? 'warm-up' : 'sampling',
      done: chains.reduce((total, { steps }) => total + steps, 0),
      total: schedule.goal * chains.length,
    });
  };
  const drive = async (index: number): Promise<void> => {
    if (earlier) keep(index, await earlier.take(index, schedule, state.width));
    while (chains[index].steps < schedule.goal) {
      if (failed || performance.now() >= deadline) return;
      const share = (deadline - performance.now()) / chains.length;
      // A first step may take long, as it scans the rows. Under a limit, the start is kept before it.
      const onlyStarts = maxSeconds !== undefined && !chains[index].position;
      const milliseconds = onlyStarts ? 0 : Math.min(SLICE_MILLISECONDS, Math.max(10, share));
      const slice = await unlessLate(advance({ chain: chains[index], schedule, milliseconds }));
      if (!slice) return;
      keep(index, slice);
    }
    ahead?.add(index, chains[index]);
  };
  await Promise.all(chains.map((_, index) => drive(index))).catch((error: unknown) => {
    failed = true;
    throw error;
  });
}

/** If time ran out before every chain had a few draws, takes them from where the chains stand. */
async function withSomeDraws(
  state: RunState,
  advance: Advance,
  posterior: Posterior,
): Promise<RunState> {
  if (keptDraws(state)[0].length >= FEWEST_DRAWS * state.width) return state;
  const lastSlice = async (chain: ChainState): Promise<Advanced[]> => {
    const { steps, position } = chain;
    const schedule = { adaptation: steps, warmup: steps, thin: 1, goal: steps + FEWEST_DRAWS };
    const slice = { chain: { ...chain, accepted: 0 }, milliseconds: LAST_SLICE_MILLISECONDS };
    const advanced = await unlessLate(advance({ ...slice, schedule }));
    if (advanced) return [advanced];
    if (!position) return [];
    const draws = new Float64Array(state.width);
    posterior.record(position, posterior.rows, draws);
    return [{ chain: slice.chain, draws }];
  };
  const slices = (await Promise.all(state.chains.map(lastSlice))).flat();
  if (slices.length === 0) throw new TimeIsUp();
  const warmup = Math.round(
    state.chains.reduce((total, { steps }) => total + steps, 0) / slices.length,
  );
  return {
    ...state,
    schedule: { adaptation: warmup, warmup, thin: 1, goal: warmup + FEWEST_DRAWS },
    chains: slices.map(({ chain }) => chain),
    draws: slices.map(({ draws }) => [draws]),
  };
}

function fitOf(
  model: string,
  series: Series,
  posterior: Posterior,
  state: RunState,
  rule: StoppingRule | undefined,
): BayesianFit {
  const { settings, schedule, chains } = state;
  const draws = { variables: posterior.variables, chains: keptDraws(state) };
  const sampled = { series, n: posterior.rows, draws, breaks: posterior.breaks };
  const verdict = rule?.(monitored(sampled));
  const accepted = chains.reduce((total, chain) => total + chain.accepted, 0);
  const steps = chains.reduce((total, chain) => total + chain.steps - schedule.adaptation, 0);
  return {
    kind: 'bayesian',
    model,
    ...sampled,
    sampler: settings.sampler,
    seed: settings.seed,
    warmup: schedule.warmup,
    thin: schedule.thin,
    acceptance: steps > 0 ? accepted / steps : 0,
    converged: verdict?.converged ?? false,
    verdict,
    warnings: [],
    details: { ...posterior.details },
  };
}
