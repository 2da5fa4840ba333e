import { toSeries, type SeriesLike } from 'breakwise';
import { average, quantileOfSorted, sorted, variance } from 'breakwise/numerics';
import { shapeOf } from '../statistics.js';
import { deviationsOf } from './result.js';

/** What `descriptiveStatistics` returns. */
export interface DescriptiveStatistics {
  n: number;
  mean: number;
  /** With divisor n − 1. */
  sd: number;
  min: number;
  median: number;
  max: number;
  skewness: number;
  /** 3 for a normal distribution. */
  kurtosis: number;
}

/** The level, spread, range and shape of a series. */
export function descriptiveStatistics(data: SeriesLike): DescriptiveStatistics {
  const { values } = toSeries(data);
  const shape = shapeOf(deviationsOf('a description of their shape', values, 2));
  const ascending = sorted(values);
  const [min, median, max] = [0, 0.5, 1].map((p) => quantileOfSorted(ascending, p));
  const sd = Math.sqrt(variance(values));
  return { n: values.length, mean: average(values), sd, min, median, max, ...shape };
}
