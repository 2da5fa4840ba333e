import {
  InputError,
  monitored,
  type Posterior,
  type Quantity,
  type Random,
  type Series,
} from 'breakwise';
import type { Experiment } from './experiment.js';

const MOST_DISCARDS = 1000;

/** Parameters, and the model bound to a series that they could have produced. */
export interface World {
  position: object;
  posterior: Posterior;
}

/**
 * Draws from a model's joint distribution of parameters and data. A series that is out of bounds, or
 * that the model refuses, is discarded. That conditions on an event of the data alone, so the
 * posterior given any series that is kept is unchanged.
 */
export async function simulator(experiment: Experiment) {
  const { model, series, bound } = experiment;
  const original = await bindTo(series, experiment);
  const { rows, variables, breaks } = original;
  const drawPrior = original.drawPrior?.bind(original);
  const simulate = original.simulate?.bind(original);
  if (!drawPrior || !simulate) {
    const missing = drawPrior ? 'simulate' : 'drawPrior';
    throw new InputError(`${model.name} has no ${missing}, which a test of its sampler needs.`);
  }

  /** The posterior given new data, or the reason to discard them. */
  const observe = async (position: object, random: Random): Promise<Posterior | string> => {
    const values = simulate(position, random);
    if (!values.every((x) => Math.abs(x) <= bound)) return `A value was not within ±${bound}.`;
    const posterior = await bindTo({ ...series, values }, experiment).catch(refusal);
    if (typeof posterior !== 'string') checkAlike(model.name, original, posterior);
    return posterior;
  };

  return {
    async fromPrior(random: Random): Promise<World> {
      for (let discards = 1; ; discards++) {
        const position = drawPrior(random, rows);
        const posterior = await observe(position, random);
        if (typeof posterior !== 'string') return { position, posterior };
        if (discards === MOST_DISCARDS) {
          throw new InputError(
            `${model.name} simulated ${discards} unusable series in a row. ${posterior} ` +
              'Use narrower priors, fewer rows or a larger bound.',
          );
        }
      }
    },
    /** A Metropolis step on the data: a new series, or the same one if the new is discarded. */
    async redrawData(world: World, random: Random): Promise<World> {
      const posterior = await observe(world.position, random);
      return typeof posterior === 'string' ? world : { ...world, posterior };
    },
    /** The label-free quantities of a list of worlds' draws. */
    quantities(draws: readonly Float64Array[]): Quantity[] {
      const chain = new Float64Array(draws.length * variables.length);
      draws.forEach((draw, i) => chain.set(draw, i * variables.length));
      return monitored({ draws: { variables, chains: [chain] }, breaks, series, n: rows });
    },
  };
}

export function drawOf({ position, posterior }: World): Float64Array {
  const draw = new Float64Array(posterior.variables.length);
  posterior.record(position, posterior.rows, draw);
  const bad = draw.findIndex(Number.isNaN);
  if (bad >= 0) {
    throw new InputError(
      `${posterior.variables[bad]} is NaN on a simulated series. Check the model's likelihood and ` +
        'kernel, or keep the series smaller with bound.',
    );
  }
  return draw;
}

async function bindTo(series: Series, experiment: Experiment): Promise<Posterior> {
  const { model, sampler, seed, series: reference } = experiment;
  const options = { sampler, seed, reference, workers: 0 };
  return model.bind(series, { reference, prepared: await model.prepare?.(series, options) });
}

function refusal(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

function checkAlike(name: string, original: Posterior, other: Posterior): void {
  if (other.rows !== original.rows) {
    throw new InputError(`${name}'s simulate must return the whole series, with its first lags.`);
  }
  if (other.variables.length !== original.variables.length) {
    throw new InputError(`The variables of ${name} depend on the data. Fix its number of breaks.`);
  }
}
