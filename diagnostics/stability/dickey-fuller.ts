import { checkChoice, checkInteger, checkOptions, toSeries, type SeriesLike } from 'breakwise';
import { leastSquares, sum } from 'breakwise/numerics';
import { squaresOf } from '../statistics.js';
import { dickeyFullerCdf, TRENDS, type Trend } from './distributions.js';
import { deviationsOf, NotApplicableError, type TestResult } from './result.js';

/** The options of `dickeyFuller`. */
export interface DickeyFullerOptions {
  /** Lagged differences. Default: the cube root of n − 1, rounded down. */
  lags?: number;
  /** The deterministic terms. Default: `linear`, a constant and a trend. */
  trend?: Trend;
}

const MOST_LAGS = 200;

/** The augmented Dickey-Fuller test: the t ratio of y(t−1) in a regression of Δy(t). */
export function dickeyFuller(series: SeriesLike, options: DickeyFullerOptions = {}): TestResult {
  checkOptions('dickeyFuller', options, ['lags', 'trend']);
  const { values } = toSeries(series);
  const trend = checkChoice('trend', options.trend ?? 'linear', TRENDS);
  const { lags = Math.floor(Math.max(0, values.length - 1) ** (1 / 3)) } = options;
  checkInteger('The Dickey-Fuller lags', lags, { min: 0, max: MOST_LAGS });
  const powers = TRENDS.indexOf(trend);
  const width = powers + lags + 1;
  const deviations = deviationsOf('dickey-fuller', values, lags + width + 3);
  const levels = trend === 'none' ? values : deviations;

  const changes = levels.subarray(1).map((level, t) => level - levels[t]);
  const y = changes.subarray(lags);
  const x = new Float64Array(y.length * width);
  for (let t = 0; t < y.length; t++) {
    for (let power = 0; power < powers; power++) x[t * width + power] = t ** power;
    x.set(changes.subarray(t, t + lags), t * width + powers);
    x[t * width + width - 1] = levels[t + lags];
  }
  const { coefficients, residualSquares, inverseGram, aliased } = leastSquares(x, y);
  if (aliased.includes(width - 1) || residualSquares <= 1e-20 * sum(squaresOf(y))) {
    throw new NotApplicableError('The series follows its lags or a trend exactly.');
  }
  const noise = residualSquares / (y.length - width + aliased.length);
  const statistic = coefficients[width - 1] / Math.sqrt(noise * inverseGram[width * width - 1]);
  return { name: 'dickey-fuller', statistic, pValue: dickeyFullerCdf(statistic, trend), lags };
}
