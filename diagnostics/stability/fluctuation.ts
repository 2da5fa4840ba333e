import { checkNumber, checkOptions, type Mean, type Series, type SeriesLike } from 'breakwise';
import { invertIncreasing, polarTransposeTimes, RunningFit, variance } from 'breakwise/numerics';
import { bridgeTail, motionTail } from './distributions.js';
import { regress } from './regression.js';
import {
  checkLength,
  indexOfLargest,
  NotApplicableError,
  place,
  type TestResult,
} from './result.js';

/** The options of the tests that have a boundary. */
export interface FluctuationOptions {
  /** The chance that a stable regression crosses the boundary. Default: 0.05. */
  significance?: number;
}

/** Paths that stay within ± the boundary while the coefficients are constant. */
export interface FluctuationProcess {
  /** The 1-based row of the series that each point has reached. */
  rows: number[];
  paths: { name: string; values: number[] }[];
  boundary: number[];
}

/** A test, with the process whose largest excursion is its statistic. */
export interface FluctuationTest extends TestResult {
  process: FluctuationProcess;
}

/**
 * Ploberger, Krämer and Kontrus (1989). After t of n rows the process is √(t/n) (X′X)^½ (βₜ − βₙ) / σ,
 * with X′X from those t rows. It has a path for each coefficient.
 */
export function recursiveEstimates(
  mean: Mean,
  series: SeriesLike,
  options: FluctuationOptions = {},
): FluctuationTest {
  const significance = significanceOf('recursiveEstimates', options);
  const whole = regress(mean, series);
  const { names, sigma } = whole;
  const n = whole.residuals.length;
  const part = new RunningFit(names.length);
  const rows: number[] = [];
  const paths = names.map((name) => ({ name, values: [] as number[] }));
  for (let t = 0, rank = 0; t < n; t++) {
    if (Number.isNaN(part.add(whole.x, t, whole.residuals[t]))) rank++;
    if (rank < names.length) continue;
    const point = polarTransposeTimes(part.factor.triangle, part.factor.rotated);
    rows.push(whole.lags + t + 1);
    paths.forEach(({ values }, j) => values.push((point[j] * Math.sqrt((t + 1) / n)) / sigma));
  }
  if (rows.length < 2) {
    throw new NotApplicableError('The regressors are collinear until the last row. Use fewer.');
  }
  const tail = (x: number): number => bridgeTail(x, names.length);
  return judge('recursive-estimates', whole.series, { rows, paths }, { tail, significance });
}

/** Brown, Durbin and Evans (1975): the running sum of the recursive residuals. */
export function cusum(
  mean: Mean,
  series: SeriesLike,
  options: FluctuationOptions = {},
): FluctuationTest {
  const significance = significanceOf('cusum', options);
  const whole = regress(mean, series);
  checkLength('cusum', whole.residuals.length, whole.names.length + 3);
  const part = new RunningFit(whole.names.length);
  const rows: number[] = [];
  const errors: number[] = [];
  for (let t = 0; t < whole.residuals.length; t++) {
    const error = part.add(whole.x, t, whole.residuals[t]);
    if (Number.isNaN(error)) continue;
    rows.push(whole.lags + t + 1);
    errors.push(error);
  }
  const paths = [runningSum(errors, Math.sqrt(variance(errors)))];
  const shape = (i: number): number => 1 + (2 * (i + 1)) / rows.length;
  return judge('cusum', whole.series, { rows, paths }, { tail: motionTail, shape, significance });
}

/** Ploberger and Krämer (1992): the running sum of the least-squares residuals. */
export function olsCusum(
  mean: Mean,
  series: SeriesLike,
  options: FluctuationOptions = {},
): FluctuationTest {
  const significance = significanceOf('olsCusum', options);
  const whole = regress(mean, series);
  const rows = Array.from(whole.residuals, (_, t) => whole.lags + t + 1);
  const paths = [runningSum([...whole.residuals], whole.sigma)];
  return judge('ols-cusum', whole.series, { rows, paths }, { tail: bridgeTail, significance });
}

export function significanceOf(owner: string, options: FluctuationOptions): number {
  checkOptions(owner, options, ['significance']);
  return checkNumber('significance', options.significance ?? 0.05, { above: 0, below: 1 });
}

export function criticalValue(tail: (x: number) => number, significance: number): number {
  return invertIncreasing((x) => -tail(x), -significance, 0);
}

function runningSum(errors: number[], sigma: number): FluctuationProcess['paths'][number] {
  const scale = sigma * Math.sqrt(errors.length);
  let total = 0;
  return { name: 'residuals', values: errors.map((error) => (total += error) / scale) };
}

interface Limit {
  /** The chance that the limiting process leaves ± x times the shape. */
  tail(x: number): number;
  shape?(point: number): number;
  significance: number;
}

function judge(
  name: string,
  series: Series,
  { rows, paths }: Omit<FluctuationProcess, 'boundary'>,
  { tail, shape = () => 1, significance }: Limit,
): FluctuationTest {
  const sizes = rows.map((_, i) => {
    return paths.reduce((most, { values }) => Math.max(most, Math.abs(values[i])), 0) / shape(i);
  });
  const peak = indexOfLargest(sizes);
  const critical = criticalValue(tail, significance);
  return {
    name,
    statistic: sizes[peak],
    pValue: tail(sizes[peak]),
    ...place(series, rows[peak] - 1),
    process: { rows, paths, boundary: rows.map((_, i) => critical * shape(i)) },
  };
}
