import { InputError } from '../errors.js';
import { limits } from '../limits.js';
import { checkOptions } from '../options.js';
import type { SeriesSource } from './options.js';

/** A time series as models see it: oldest first, finite, and already transformed. */
export interface Series {
  name: string;
  values: Float64Array;
  /** Labels that sort in time order, such as `2015-08-05`, `2015-08` or `1871`. */
  dates?: readonly string[];
  /** Each row's return, for means with leverage terms. */
  returns?: Float64Array;
  /** Other columns by name, untransformed. */
  columns: Readonly<Record<string, Float64Array>>;
  /** How `values` came from the data: multiplied, and then logged. */
  transform: { multiply: number; log: boolean };
  /** What reading did, such as dropping rows. */
  notes: readonly string[];
  /** What looks wrong, such as strong skew without a log. */
  warnings: readonly string[];
  /** How it was read, if from a file: `readSeries(newer, { ...source, ...transform })` reads alike. */
  source?: SeriesSource;
}

/** Whatever takes a series also takes plain numbers. */
export type SeriesLike = Series | ArrayLike<number>;

export interface SeriesOptions {
  name?: string;
  dates?: readonly string[];
  returns?: ArrayLike<number>;
  columns?: Record<string, ArrayLike<number>>;
  multiply?: number;
  log?: boolean;
}

export function toSeries(data: SeriesLike, options: SeriesOptions = {}): Series {
  if ('transform' in data) return data;
  checkOptions('toSeries', options, ['name', 'dates', 'returns', 'columns', 'multiply', 'log']);
  const { name = 'y', dates, returns, columns = {}, multiply = 1, log = false } = options;
  if (data.length > limits.rows) throw new InputError(`A series has at most ${limits.rows} rows.`);
  const values = Float64Array.from(data, (x) => (log ? Math.log(x * multiply) : x * multiply));
  const bad = values.findIndex((x) => !Number.isFinite(x));
  if (bad >= 0) throw new InputError(`Row ${bad + 1} of ${name} cannot be used: ${data[bad]}.`);
  return {
    name,
    values,
    dates,
    returns: returns && Float64Array.from(returns),
    columns: Object.fromEntries(Object.entries(columns).map(([k, v]) => [k, Float64Array.from(v)])),
    transform: { multiply, log },
    notes: [],
    warnings: [],
  };
}

/** Rows [from, to) of a series. The numbers are shared, not copied. */
export function sliceSeries(series: Series, from: number, to = series.values.length): Series {
  const columns = Object.entries(series.columns).map(([name, column]) => {
    return [name, column.subarray(from, to)] as const;
  });
  return {
    ...series,
    values: series.values.subarray(from, to),
    dates: series.dates?.slice(from, to),
    returns: series.returns?.subarray(from, to),
    columns: Object.fromEntries(columns),
  };
}
