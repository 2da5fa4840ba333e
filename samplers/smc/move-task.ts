import {
  defineTask,
  Random,
  sliceSeries,
  type BreakLayout,
  type Posterior,
  type PosteriorSource,
  type Series,
} from 'breakwise';

export interface MoveContext {
  model: PosteriorSource;
  series: Series;
  referenceLength: number;
  prepared?: unknown;
  /** Of the draws that the particles come from. */
  breaks?: BreakLayout;
}

interface Target {
  rows: number;
  exponent: number;
  seed: number;
}

/** Tune the kernel on one position, which is then thrown away. */
export interface Pilot extends Target {
  pilot: object;
}

/** From each start, run a chain that yields `length` positions, `moves` steps apart. */
export interface Block extends Target {
  starts: object[];
  memory: unknown;
  length: number;
  moves: number;
}

export interface Moved {
  memory?: unknown;
  positions: object[];
  acceptance: number;
}

const MOST_PILOT_STEPS = 300;

export function bindContext(context: MoveContext): Posterior {
  const { model, series, referenceLength, prepared, breaks } = context;
  const whole = referenceLength === series.values.length;
  return model.bind(series, {
    prepared,
    breaks,
    reference: whole ? undefined : sliceSeries(series, 0, referenceLength),
  });
}

export const moveParticles = defineTask(
  'breakwise/samplers',
  'moveParticles',
  (context: MoveContext) => {
    const { kernel, warmup = MOST_PILOT_STEPS, thin = 1 } = bindContext(context).sampler('smc');

    function tune({ pilot, rows, exponent, seed }: Pilot): Moved {
      const random = new Random(seed);
      const adapting = { rows, exponent, adapting: true };
      const memory = kernel.init(pilot, random, adapting);
      const steps = memory === undefined ? 0 : Math.min(warmup, MOST_PILOT_STEPS);
      for (let step = 0; step < steps; step++) kernel.step(pilot, memory, random, adapting);
      return { memory, positions: [], acceptance: 0 };
    }

    function move({ starts, memory, length, moves, rows, exponent, seed }: Block): Moved {
      const random = new Random(seed);
      const frozen = { rows, exponent, adapting: false };
      const positions: object[] = [];
      let accepted = 0;
      for (const start of starts) {
        const own = copy(memory);
        for (let link = 0, position = start; link < length; link++) {
          positions.push((position = copy(position)));
          for (let step = 0; step < moves * thin; step++)
            accepted += kernel.step(position, own, random, frozen);
        }
      }
      return { positions, acceptance: accepted / (positions.length * moves * thin) };
    }

    return (job: Pilot | Block): Moved => ('pilot' in job ? tune(job) : move(job));
  },
);

/** A deep copy of plain data, several times faster than `structuredClone` on small objects. */
export function copy<Value>(value: Value): Value {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as unknown as Float64Array).slice() as Value;
  if (Array.isArray(value)) return value.map(copy) as Value;
  const result = { ...value };
  for (const key in result) result[key] = copy(result[key]);
  return result;
}
