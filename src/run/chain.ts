import type { PosteriorSource, StepContext } from '../contracts/index.js';
import { BreakColumns } from '../draws/index.js';
import { InputError } from '../errors.js';
import { Random } from '../numerics/index.js';
import type { Series } from '../series/index.js';
import { defineTask } from './task.js';

/** All that a chain carries from one step to the next. */
export interface ChainState {
  /** Absent until the chain has started. */
  position?: object;
  memory?: unknown;
  random: number[];
  steps: number;
  /** The sum of the acceptance rates of the steps after adaptation. */
  accepted: number;
}

/** Which steps adapt and which are kept. */
export interface Schedule {
  /** Steps up to this one adapt. */
  adaptation: number;
  /** Steps up to this one are discarded. After it, every `thin`th is kept. */
  warmup: number;
  thin: number;
  /** The step at which the chains are next judged. */
  goal: number;
}

export interface ChainContext {
  model: PosteriorSource;
  series: Series;
  sampler: string;
  prepared: unknown;
}

export interface Slice {
  chain: ChainState;
  schedule: Schedule;
  /** Come back after about this long, for progress, checkpoints and cancelling. With 0, take no step. */
  milliseconds: number;
}

export interface Advanced {
  chain: ChainState;
  draws: Float64Array;
}

export type Advance = (slice: Slice) => Promise<Advanced>;

export const SLICE_MILLISECONDS = 400;

/** Advances a chain towards the goal. Where a slice ends has no effect on the draws. */
export const advanceChain = defineTask('breakwise', 'advanceChain', (context: ChainContext) => {
  const posterior = context.model.bind(context.series, { prepared: context.prepared });
  const { kernel } = posterior.sampler(context.sampler);
  const { rows, variables } = posterior;
  // A derived quantity may be undefined for some parameters, and its model warns of that.
  const columns = posterior.breaks && new BreakColumns(posterior.breaks);
  const checked = [...variables.keys()].filter(
    (j) => !columns || j < columns.derived(0, 0) || j >= columns.width,
  );

  return ({ chain, schedule, milliseconds }: Slice) => {
    const deadline = performance.now() + milliseconds;
    const random = Random.restore(chain.random);
    const position = chain.position ?? posterior.start(random, rows);
    const at = (steps: number): StepContext => ({
      rows,
      exponent: 1,
      adapting: steps < schedule.adaptation,
      steps,
    });
    const memory = chain.position
      ? chain.memory
      : kernel.init(position, random, { ...at(0), adapting: true });
    const draws: Float64Array[] = [];
    let { steps, accepted } = chain;
    while (milliseconds > 0 && steps < schedule.goal) {
      const acceptance = kernel.step(position, memory, random, at(steps));
      if (++steps > schedule.adaptation) accepted += acceptance;
      if (steps > schedule.warmup && (steps - schedule.warmup) % schedule.thin === 0) {
        const draw = new Float64Array(variables.length);
        posterior.record(position, rows, draw);
        checkDraw(draw, checked, variables, steps);
        draws.push(draw);
      }
      if (performance.now() >= deadline) break;
    }
    const advanced: ChainState = { position, memory, random: random.save(), steps, accepted };
    return { chain: advanced, draws: concatenate(draws) };
  };
});

export function concatenate(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function checkDraw(
  draw: Float64Array,
  columns: number[],
  variables: readonly string[],
  step: number,
): void {
  for (const j of columns) {
    if (!Number.isFinite(draw[j])) {
      throw new InputError(
        `The sampler reached ${variables[j]} = ${draw[j]} at step ${step}. ` +
          "Check the model's priors and likelihood, and the scale of the data.",
      );
    }
  }
}
