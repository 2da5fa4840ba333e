// A module that is evaluated twice may make two different models: it may read a clock, a file or
// a variable that its importer has changed. A short seeded run of each tells them apart, as long
// as both are made by one version of the samplers.
import type { Model, PosteriorSource } from '../contracts/index.js';
import { Random } from '../numerics/index.js';
import type { Series } from '../series/index.js';

/** A Bayesian model's marks open with this many recorded draws. */
export const STARTS = 3;
const STEPS = 4;
/** Steps times variables. */
const BRIEF_MOVES = 50;
/** Machines may round the elementary functions differently. */
const TOLERANCE = 1e-9;

/**
 * Numbers that depend on the priors, likelihood and kernel of every model in a task's context. A `brief`
 * probe, which every run on workers pays for, does not tune the kernel and takes fewer steps in a wider model.
 */
export async function probeContext(context: unknown, brief = false): Promise<number[]> {
  const { series, prepared, ...others } = context as { series?: Series; prepared?: unknown };
  const marks: number[] = [];
  if (!series) return marks;
  for (const field of Object.values(others).flat() as unknown[]) {
    try {
      if (has(field, 'bind'))
        probePosterior(field as PosteriorSource, series, prepared, marks, brief);
      else if (has(field, 'fit')) await probeFit(field as Model, series, marks);
    } catch {
      // The real run will report this. Until then, where it stopped is part of the evidence.
    }
  }
  return marks;
}

export function probesAgree(a: readonly number[], b: readonly number[]): boolean {
  const agrees = (x: number, i: number): boolean =>
    Object.is(x, b[i]) || Math.abs(x - b[i]) < TOLERANCE * Math.abs(x);
  return a.length === b.length && a.every(agrees);
}

function has(value: unknown, method: string): boolean {
  return typeof value === 'object' && value !== null && method in value;
}

function probePosterior(
  model: PosteriorSource,
  series: Series,
  prepared: unknown,
  marks: number[],
  brief: boolean,
): void {
  const posterior = model.bind(series, { prepared });
  const { rows } = posterior;
  const random = new Random(1);
  const draw = new Float64Array(posterior.variables.length);
  const mark = (position: object): object => {
    posterior.record(position, rows, draw);
    draw.forEach((value) => marks.push(value));
    return position;
  };
  const positions = Array.from({ length: STARTS }, () => mark(posterior.start(random, rows)));
  const { kernel } = posterior.sampler(model.samplers[0]);
  const context = { rows, exponent: 1, adapting: !brief };
  let left = brief ? Math.ceil(BRIEF_MOVES / draw.length) : Infinity;
  for (const position of positions) {
    const memory = kernel.init(position, random, context);
    for (let step = 0; step < STEPS && left-- > 0; step++) {
      marks.push(kernel.step(position, memory, random, context));
    }
    mark(position);
  }
  if (posterior.drawPrior) mark(posterior.drawPrior(random, rows));
}

async function probeFit(model: Model, series: Series, marks: number[]): Promise<void> {
  const fit = await model.fit(series, { workers: 0 });
  if (fit.kind !== 'frequentist') return;
  marks.push(fit.logLikelihood, ...Object.values(fit.estimates).map(({ value }) => value));
}
