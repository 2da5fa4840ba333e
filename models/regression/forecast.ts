import {
  gaussianMixture,
  LinearForecaster,
  toUserUnits,
  type ParticleRequest,
  type Particles,
  type Prediction,
} from 'breakwise';
import { quantileOfSorted, sorted } from 'breakwise/numerics';
import type { RegressionData } from './data.js';
import type { RegressionPosition } from './posterior.js';

/**
 * A regime only a row or two old can take any coefficients that the prior allows, and one explosive
 * draw in a thousand would swamp a long forecast's mean. A draw is left out at a horizon where
 * shocks add up to more than this many times their median variance.
 */
const EXPLOSIVE = 25;

/** Given a draw, a forecast that stays in the last regime is Gaussian, so densities are averaged. */
export function predictRegression(
  data: RegressionData,
  { positions, weights }: Particles<RegressionPosition>,
  { series, horizons }: ParticleRequest,
): Prediction {
  const forecaster = new LinearForecaster(data.mean, series, Math.max(...horizons));
  const regime = new Float64Array(data.width + 1);
  const columns = (): Float64Array[] => horizons.map(() => new Float64Array(positions.length));
  const [means, sds, growths] = [columns(), columns(), columns()];
  positions.forEach(({ levels }, i) => {
    inSeriesUnits(data, levels, levels.length - regime.length, regime);
    forecaster.run(regime);
    for (let h = 0; h < horizons.length; h++) {
      means[h][i] = forecaster.means[horizons[h] - 1];
      growths[h][i] = forecaster.varianceFactor(horizons[h]);
      sds[h][i] = Math.sqrt(forecaster.variance(horizons[h], regime[data.width]));
    }
  });

  let leftOut = 0;
  const predictives = horizons.map((_, h) => {
    const most = EXPLOSIVE * quantileOfSorted(sorted(growths[h]), 0.5);
    const kept = weights.map((weight, i) => (growths[h][i] <= most ? weight : 0));
    leftOut = Math.max(leftOut, 1 - kept.reduce((a, b) => a + b));
    return gaussianMixture(kept, means[h], sds[h]);
  });
  const warning =
    'Over 1% of the draws are explosive in their last regime, and were left out of a forecast.';
  return { predictives, warnings: leftOut > 0.01 ? [warning] : [] };
}

/** One regime's coefficients for regressors that are not centred, followed by its variance. */
export function inSeriesUnits(
  { scaling, width }: RegressionData,
  levels: Float64Array,
  at: number,
  out: Float64Array,
): void {
  for (let j = 0; j <= width; j++) out[j] = toUserUnits(scaling, j, levels[at + j]);
  for (let j = 1; j < width; j++) out[0] -= out[j] * scaling.centres[j];
}
