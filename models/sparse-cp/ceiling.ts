// Draws have room for a fixed number of breaks. Where the user sets none, short pilot chains with room for
// the most that breakwise allows show how much is needed.
import {
  defineTask,
  limits,
  Random,
  secondsLeft,
  stoppedAfter,
  unlessLate,
  withExecutor,
  type PosteriorSource,
  type PrepareOptions,
  type Series,
} from 'breakwise';
import type { RegressionPosition } from '../regression/index.js';

export const LEAST_CEILING = 12;
export const PILOTS = 2;
const PILOT_STEPS = 80;
/** The share of the time left that the pilots may take. Chains are far longer, so they need the rest. */
const TIME_SHARE = 1 / 3;
/** They take about this long, so with less time they are not begun. */
const SECONDS_A_ROW = 1e-5;
/** Keeps the pilots' random streams apart from those of the fit's own chains. */
const STREAM = 12;

interface Context {
  model: PosteriorSource<RegressionPosition>;
  series: Series;
  reference?: Series;
  seed: number;
}

/** The most breaks that a pilot has in the second half of its steps. */
const mostBreaks = defineTask('breakwise/models', 'mostBreaks', (context: Context) => {
  const prepared = { prior: 'calibrated', slots: limits.breaks };
  const posterior = context.model.bind(context.series, { prepared, reference: context.reference });
  const { kernel } = posterior.sampler('collapsed');
  const adapting = { rows: posterior.rows, exponent: 1, adapting: true };
  return (pilot: number): number => {
    const random = new Random(context.seed, STREAM, pilot);
    const position = posterior.start(random, posterior.rows);
    const memory = kernel.init(position, random, adapting);
    let most = 0;
    for (let step = 0; step < PILOT_STEPS; step++) {
      kernel.step(position, memory, random, adapting);
      if (2 * step >= PILOT_STEPS) most = Math.max(most, position.count);
    }
    return most;
  };
});

/** A ceiling that the posterior should not reach: the highest, if the pilots run out of time. */
export async function findCeiling(
  model: Context['model'],
  series: Series,
  { seed, reference, ...options }: PrepareOptions,
): Promise<number> {
  const left = secondsLeft(options.signal);
  const seconds = left && TIME_SHARE * left;
  if (seconds !== undefined && seconds < SECONDS_A_ROW * series.values.length) return limits.breaks;
  const pilots = stoppedAfter(seconds, options.signal, (signal) =>
    withExecutor(options, PILOTS, (executor) => {
      const run = executor.open(
        mostBreaks,
        { model, series, reference, seed },
        { ...options, signal },
      );
      return Promise.all(Array.from({ length: PILOTS }, (_, i) => run(i)));
    }),
  );
  const most = Math.max(...((await unlessLate(pilots)) ?? [limits.breaks]));
  return Math.min(limits.breaks, Math.max(LEAST_CEILING, Math.ceil(1.25 * most) + 5));
}
