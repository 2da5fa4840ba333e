import { InputError, type Posterior, type Random } from 'breakwise';
import { logMeanExp } from 'breakwise/numerics';
import type { Engine, Rejuvenation } from './engine.js';
import { populate, type Population } from './population.js';
import { nextRise } from './weights.js';

/** The share of the effective size that each rise in the exponent keeps. */
const KEPT_SHARE = 0.6;
const CORRELATION = 0.5;
/** A stage that leaves more correlation than this is done again with more steps. */
const STUCK = 0.75;
/** Draws from the prior are cheap, so the first stage has this many times as many, to see its tails. */
const PRIOR_MULTIPLE = 10;
/** The log of the moved particles' mean weight over the old ones', which should be −log KEPT_SHARE. */
const LONGEST_LEAP = 2;
const MOST_ATTEMPTS = 4;

export function fromPrior(
  name: string,
  posterior: Posterior,
  count: number,
  random: Random,
): Population {
  const draw = posterior.drawPrior?.bind(posterior);
  if (!draw)
    throw new InputError(
      `${name} cannot draw from its prior, so it cannot be tempered. Use another sampler.`,
    );
  const positions = Array.from({ length: PRIOR_MULTIPLE * count }, () =>
    draw(random, posterior.rows),
  );
  return populate(positions, 0, 0, random);
}

/**
 * Raises a population's exponent by as much as its weights can bear, and rejuvenates it.
 *
 * The weights say nothing of a region that holds no particle, such as a likelihood far out in a
 * heavy tail, so a rise can leap past the point where that region takes over. The moved particles
 * then outweigh the old ones by far, and the stage is done again with a smaller rise.
 */
export async function temper(
  engine: Engine,
  population: Population,
  { rows, length, count }: Required<Omit<Rejuvenation, 'correlation'>>,
): Promise<Population> {
  const before = logLikelihoodsOf(engine, population, rows);
  if (!before.some(Number.isFinite)) {
    throw new InputError(
      `The data are impossible under all ${before.length} draws from the prior. ` +
        'Check the priors and the likelihood, or ask for more draws.',
    );
  }
  const left = 1 - population.exponent;
  let rise = nextRise(before, left, KEPT_SHARE);
  for (let attempt = 1, { random, moves } = population; ; attempt++) {
    const exponent = rise === left ? 1 : population.exponent + rise;
    const reweighted = {
      ...population,
      exponent,
      random,
      moves,
      logWeights: before.map((value) => rise * value),
    };
    const moved = await engine.rejuvenate(reweighted, {
      rows,
      length,
      count,
      correlation: CORRELATION,
    });
    const after = logLikelihoodsOf(engine, moved, rows);
    const leap = (by: number): number =>
      logMeanExp(after.map((value) => by * value)) -
      logMeanExp(before.filter(Number.isFinite).map((value) => by * value));
    const leapt = leap(rise) > LONGEST_LEAP;
    const stuck = moved.steps[moved.steps.length - 1].correlation > STUCK && moved.moves > moves;
    if (!(leapt || stuck) || attempt === MOST_ATTEMPTS) return moved;
    while (leapt && leap(rise) > LONGEST_LEAP / 2) rise /= 2;
    ({ random, moves } = moved);
  }
}

function logLikelihoodsOf(
  { posterior }: Engine,
  { positions }: Population,
  rows: number,
): Float64Array {
  return Float64Array.from(positions, (position) => {
    const value = posterior.logLikelihood(position, rows);
    // Far in a prior's tail, a likelihood can overflow to ∞ − ∞.
    return Number.isFinite(value) ? value : -Infinity;
  });
}
