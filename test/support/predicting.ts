import { Random } from 'breakwise';

/** A model's forecasts from weighted positions, or when every draw is one position. */
export function predictAt(
  model,
  series,
  given,
  horizons,
  { futureBreaks = false, draws = 1, seed = 1 } = {},
) {
  const particles = given.weights
    ? given
    : { positions: Array(draws).fill(given), weights: new Float64Array(draws).fill(1 / draws) };
  return model
    .bind(series)
    .predict(particles, { series, horizons, futureBreaks }, new Random(seed));
}

/** The steps at which regimes start, a row at a time, with each staying probability drawn. */
export function plainBreakSteps({ alpha, beta }, age, steps, random) {
  const starts = [];
  let staying = random.beta(alpha + age - 1, beta);
  for (let step = 0; step < steps; step++) {
    if (random.uniform() < staying) continue;
    starts.push(step);
    staying = random.beta(alpha, beta);
  }
  return starts;
}
