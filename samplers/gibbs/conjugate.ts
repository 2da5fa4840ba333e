// Draws of one parameter under its conjugate prior. Each takes the prior, the data's sufficient
// statistics, and the exponent on the likelihood, which is `context.exponent` inside a kernel.
import type { Random } from 'breakwise';

/** The mean of `count` normal values of known variance that add up to `sum`. */
export function drawMean(
  random: Random,
  prior: { mean: number; sd: number },
  data: { count: number; sum: number; variance: number },
  exponent: number,
): number {
  const weight = exponent / data.variance;
  const precision = prior.sd ** -2 + weight * data.count;
  const shift = (weight * (data.sum - data.count * prior.mean)) / precision;
  return prior.mean + shift + random.normal() / Math.sqrt(precision);
}

/** The variance of `count` normal errors, given a gamma prior on its reciprocal. */
export function drawVariance(
  random: Random,
  prior: { shape: number; rate: number },
  data: { count: number; squares: number },
  exponent: number,
): number {
  const half = exponent / 2;
  return (prior.rate + half * data.squares) / random.gamma(prior.shape + half * data.count);
}

/** The rate of Poisson `events` over an `exposure`, such as a number of rows. */
export function drawRate(
  random: Random,
  prior: { shape: number; rate: number },
  data: { events: number; exposure: number },
  exponent: number,
): number {
  const shape = prior.shape + exponent * data.events;
  return random.gamma(shape) / (prior.rate + exponent * data.exposure);
}

/** The probability of success in independent trials. */
export function drawProbability(
  random: Random,
  prior: { alpha: number; beta: number },
  data: { successes: number; failures: number },
  exponent: number,
): number {
  const alpha = prior.alpha + exponent * data.successes;
  return random.beta(alpha, prior.beta + exponent * data.failures);
}
