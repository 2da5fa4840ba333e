import {
  InputError,
  Random,
  sliceSeries,
  type BayesianFit,
  type ForecastingOptions,
  type ParticleRequest,
  type Particles,
  type Posterior,
  type PosteriorSource,
  type Prediction,
  type PredictRequest,
} from 'breakwise';
import { positionsOf } from 'breakwise/samplers';

/** Forecasts by averaging over a fit's draws. */
export function predictFromFit(
  model: PosteriorSource,
  fit: BayesianFit,
  request: PredictRequest,
  { futureBreaks = false, seed = fit.seed }: ForecastingOptions,
): Prediction {
  const { series, referenceLength, breaks } = fit;
  const reference =
    referenceLength === undefined ? undefined : sliceSeries(series, 0, referenceLength);
  const posterior = model.bind(series, { reference, breaks });
  const positions = positionsOf(posterior, fit).flat();
  const weights = new Float64Array(positions.length).fill(1 / positions.length);
  return {
    seed,
    ...predictFrom(model, posterior, { positions, weights }, { ...request, futureBreaks }, seed),
  };
}

export function predictFrom(
  { name }: PosteriorSource,
  posterior: Posterior,
  particles: Particles<object>,
  request: ParticleRequest,
  seed: number,
): Prediction {
  if (!posterior.predict)
    throw new InputError(`${name} cannot forecast: it has no likelihood for a new row.`);
  return posterior.predict(
    particles,
    request,
    predictionRandom(seed, request.series.values.length),
  );
}

/** Each origin has its own stream, so a forecast does not depend on those before it. */
export function predictionRandom(seed: number, origin: number): Random {
  return new Random(seed, origin, 0);
}
