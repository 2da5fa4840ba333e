import { checkInteger, checkOptions, limits, toSeries, type SeriesLike } from 'breakwise';
import { chiSquareTail, leastSquares, sum } from 'breakwise/numerics';
import { abnormality, portmanteau, squaresOf } from '../statistics.js';
import { deviationsOf, type TestResult } from './result.js';

/** The options of `ljungBox` and `boxPierce`. */
export interface PortmanteauOptions {
  /** Default: 10. */
  lags?: number;
  /** Degrees of freedom to take off for estimated parameters. Default: 0. */
  fitted?: number;
}

const DEFAULT_LAGS = 10;

/** Ljung and Box (1978): n (n + 2) Σ ρₖ² / (n − k). */
export function ljungBox(values: SeriesLike, options: PortmanteauOptions = {}): TestResult {
  return testLags('ljung-box', values, options);
}

/** Box and Pierce (1970): n Σ ρₖ². */
export function boxPierce(values: SeriesLike, options: PortmanteauOptions = {}): TestResult {
  return testLags('box-pierce', values, options, (n) => n);
}

/** Engle (1982): rows × R² of the squared residuals on their own lags (default 10). */
export function archLm(residuals: SeriesLike, options: { lags?: number } = {}): TestResult {
  checkOptions('archLm', options, ['lags']);
  const lags = checkInteger('lags', options.lags ?? DEFAULT_LAGS, {
    min: 1,
    max: limits.regressors,
  });
  const squares = deviationsOf('arch-lm', squaresOf(toSeries(residuals).values), 2 * lags + 2);
  const y = deviationsOf('arch-lm', squares.subarray(lags), 0);
  const x = new Float64Array(y.length * (lags + 1)).fill(1);
  for (let t = 0; t < y.length; t++) x.set(squares.subarray(t, t + lags), t * (lags + 1));
  const statistic = y.length * (1 - leastSquares(x, y).residualSquares / sum(squaresOf(y)));
  return { name: 'arch-lm', statistic, pValue: chiSquareTail(statistic, lags), lags };
}

/** Jarque and Bera (1980): n (skewness² / 6 + (kurtosis − 3)² / 24). */
export function jarqueBera(values: SeriesLike): TestResult {
  const { statistic } = abnormality(deviationsOf('jarque-bera', values, 4));
  return { name: 'jarque-bera', statistic, pValue: chiSquareTail(statistic, 2) };
}

function testLags(
  name: string,
  values: SeriesLike,
  options: PortmanteauOptions,
  weight?: (n: number) => number,
): TestResult {
  checkOptions(name, options, ['lags', 'fitted']);
  const lags = checkInteger('lags', options.lags ?? DEFAULT_LAGS, { min: 1 });
  const fitted = checkInteger('fitted', options.fitted ?? 0, { min: 0, max: lags - 1 });
  const statistic = portmanteau(deviationsOf(name, values, lags + 2), lags, weight);
  return { name, statistic, pValue: chiSquareTail(statistic, lags - fitted), lags };
}
