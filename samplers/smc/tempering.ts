import { InputError, type Posterior, type Random } from 'breakwise';
import type { Engine } from './engine.js';
import { populate, type Population } from './population.js';
import { nextRise } from './weights.js';

/** The share of the effective size that each rise in the exponent keeps. */
const KEPT_SHARE = 0.6;
const CORRELATION = 0.5;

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
  const positions = Array.from({ length: count }, () => draw(random, posterior.rows));
  return populate(positions, 0, 0, random);
}

/** Raises a population's exponent by as much as its weights can bear, and rejuvenates it. */
export function temper(
  engine: Engine,
  population: Population,
  rows: number,
  length: number,
): Promise<Population> {
  const logLikelihoods = Float64Array.from(population.positions, (position) => {
    const value = engine.posterior.logLikelihood(position, rows);
    // Far in a prior's tail, a likelihood can overflow to ∞ − ∞.
    return Number.isFinite(value) ? value : -Infinity;
  });
  if (!logLikelihoods.some(Number.isFinite)) {
    throw new InputError(
      `The data are impossible under all ${logLikelihoods.length} draws from the prior. ` +
        'Check the priors and the likelihood, or ask for more draws.',
    );
  }
  const left = 1 - population.exponent;
  const rise = nextRise(logLikelihoods, left, KEPT_SHARE);
  const exponent = rise === left ? 1 : population.exponent + rise;
  const logWeights = logLikelihoods.map((value) => rise * value);
  return engine.rejuvenate(
    { ...population, exponent, logWeights },
    { rows, length, correlation: CORRELATION },
  );
}
