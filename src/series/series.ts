import { InputError } from '../errors.js';
import { limits } from '../limits.js';
import { checkOptions, checkTexts, mapValues } from '../options.js';
import { clockFrom, continuedClock, type Clock } from './clock.js';
import type { SeriesSource } from './options.js';
import {
  applyTransform,
  checkTransform,
  skewWarnings,
  TRANSFORM_KEYS,
  type Transform,
} from './transform.js';
import { counted, quoted } from './wording.js';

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
  /** What a file gives of those columns on the rows after the last value, for a forecast. */
  future?: Readonly<Record<string, readonly number[]>>;
  /** How `values` came from the data: multiplied, then logged, and then differenced. */
  transform: Transform;
  /** The series whose changes these are. It has one more row, at its start. */
  undifferenced?: Series;
  /** When the rows fall, where `dates` or their order do not say it all. `timingOf` reads it. */
  clock?: Clock;
  /** In a request for forecasts: each is to be of the sum of the values up to its horizon. */
  cumulative?: boolean;
  /** What reading did, such as dropping rows. */
  notes: readonly string[];
  /** What looks wrong, such as strong skew without a log. */
  warnings: readonly string[];
  /** How it was read, if from a file: `readSeries(newer, { ...source, ...transform })` reads alike. */
  source?: SeriesSource;
}

/** Whatever takes a series also takes plain numbers. */
export type SeriesLike = Series | ArrayLike<number>;

/** The options of `toSeries`. */
export interface SeriesOptions extends Partial<Transform> {
  name?: string;
  dates?: readonly string[];
  returns?: ArrayLike<number>;
  columns?: Record<string, ArrayLike<number>>;
}

/** A series from plain numbers, checked as a file's are. A series is returned as it is. */
export function toSeries(data: SeriesLike, options: SeriesOptions = {}): Series {
  checkOptions('toSeries', options, ['name', 'dates', 'returns', 'columns', ...TRANSFORM_KEYS]);
  const transform = checkTransform(options);
  if (isSeries(data)) {
    if (transform.multiply === 1 && !transform.log)
      return transform.difference && !data.transform.difference ? differenced(data) : data;
    throw new InputError('multiply and log apply to plain numbers. Pass series.values instead.');
  }
  const { name = 'y', dates, returns, columns = {} } = options;
  checkTexts({ name });
  const raw = finiteNumbers(name, data);
  if (raw.length === 0) throw new InputError('Too few rows: the series is empty.');
  if (dates !== undefined) checkDates(dates, raw.length);
  const values = applyTransform(raw, transform, (i) => `Row ${i + 1} of ${name}`);
  return differencedIfAsked({
    name,
    values,
    dates,
    returns: returns === undefined ? undefined : finiteNumbers('returns', returns, raw.length),
    columns: mapValues(columns, (column, key) => finiteNumbers(key, column, raw.length)),
    transform,
    notes: [],
    warnings: skewWarnings(values, transform),
  });
}

/** The logs of a series that has been neither logged nor differenced, as if it had been read so. @plumbing */
export function loggedSeries(series: Series): Series {
  const { name, values, transform, warnings } = series;
  const answered = skewWarnings(values, transform);
  return {
    ...series,
    values: applyTransform(values, { multiply: 1, log: true }, (i) => `Row ${i + 1} of ${name}`),
    transform: { ...transform, log: true },
    warnings: warnings.filter((warning) => !answered.includes(warning)),
  };
}

/** Takes a series whose `transform` is the one asked for, and whose values are not yet differenced. */
export function differencedIfAsked(series: Series): Series {
  const { difference, ...transform } = series.transform;
  return difference ? differenced({ ...series, transform }) : series;
}

/** Each row's change from the one before. The first row has none, and is left out. */
function differenced(series: Series): Series {
  const { values, transform } = series;
  if (values.length < 2) throw new InputError('Too few rows: --difference needs at least 2.');
  return {
    ...sliceSeries(series, 1),
    values: finiteNumbers(
      `the changes in ${series.name}`,
      values.subarray(1).map((value, t) => value - values[t]),
    ),
    transform: { ...transform, difference: true },
    undifferenced: series,
  };
}

/**
 * Row r of `values`, as it counts in the selected series, whose first row differencing leaves out.
 * @plumbing
 */
export function selectedRow({ transform }: Pick<Series, 'transform'>, row: number): number {
  return transform.difference ? row + 1 : row;
}

/** Rows [from, to) of a series. The numbers are shared, not copied. */
export function sliceSeries(series: Series, from: number, to = series.values.length): Series {
  return {
    ...series,
    ...(series.future && to < series.values.length && { future: undefined }),
    values: series.values.subarray(from, to),
    dates: series.dates?.slice(from, to),
    returns: series.returns?.subarray(from, to),
    columns: mapValues(series.columns, (column) => column.subarray(from, to)),
    ...((from > 0 || series.clock || series.dates) && { clock: clockFrom(series, from) }),
    ...(series.undifferenced && { undifferenced: sliceSeries(series.undifferenced, from, to + 1) }),
  };
}

/**
 * `saved` followed by the rows of `newer` from `from` on, which must have the same columns. If
 * `saved` is differenced, `newer` holds the rows themselves and not their changes.
 * @plumbing
 */
export function appendSeries(saved: Series, newer: Series, from: number): Series {
  const added = newer.values.length - from;
  if (added <= 0) return saved;
  if (saved.undifferenced) return differenced(appendSeries(saved.undifferenced, newer, from));
  checkLength(saved.values.length + added);
  const join = (old: Float64Array, fresh?: Float64Array): Float64Array => {
    const whole = new Float64Array(old.length + added);
    whole.set(old);
    whole.set(fresh?.subarray(from) ?? [], old.length);
    return whole;
  };
  return {
    ...saved,
    ...((saved.future || newer.future) && { future: newer.future }),
    values: join(saved.values, newer.values),
    dates: saved.dates && [...saved.dates, ...(newer.dates?.slice(from) ?? [])],
    returns: saved.returns && join(saved.returns, newer.returns),
    columns: mapValues(saved.columns, (column, name) => join(column, newer.columns[name])),
    ...((saved.clock || newer.clock || saved.dates) && {
      clock: continuedClock(saved, newer, from),
    }),
  };
}

export function checkLength(rows: number): void {
  if (rows <= limits.rows) return;
  throw new InputError(
    `The series has ${counted(rows, 'row')}; the limit is ${counted(limits.rows, 'row')}. Use a part of it.`,
  );
}

function isSeries(data: unknown): data is Series {
  return typeof data === 'object' && data !== null && 'transform' in data && 'values' in data;
}

/** A copy of the numbers. Nothing is coerced, since `null` would become 0. */
function finiteNumbers(name: string, data: ArrayLike<number>, rows?: number): Float64Array {
  if (typeof data !== 'object' || !Number.isInteger(data?.length)) {
    const hint = data instanceof Promise ? 'Await it first.' : 'To read a file, use readSeries.';
    throw new InputError(`${name} must be a series or an array of numbers. ${hint}`);
  }
  checkLength(data.length);
  checkSameLength(name, data.length, rows ?? data.length);
  for (let i = 0; i < data.length; i++) {
    if (Number.isFinite(data[i])) continue;
    const value = typeof data[i] === 'string' ? quoted(String(data[i])) : String(data[i]);
    throw new InputError(
      `Row ${i + 1} of ${name} is ${value}, not a finite number. Correct or remove it.`,
    );
  }
  return new Float64Array(data);
}

function checkDates(dates: readonly string[], rows: number): void {
  if (!Array.isArray(dates) || dates.some((date) => typeof date !== 'string')) {
    throw new InputError('dates must be an array of strings, such as "2015-08-05".');
  }
  checkSameLength('dates', dates.length, rows);
  // Only ISO dates are sure to sort as text. Other labels are taken on trust.
  const isDay = (date: string) => /^\d{4}(?:-Q\d|-\d\d){0,2}$/.test(date);
  const bad = dates.findIndex((date, i) => i > 0 && date <= dates[i - 1]);
  if (bad < 0 || !dates.every(isDay)) return;
  throw new InputError(
    `Row ${bad + 1} is dated ${dates[bad]}, which is not after ${dates[bad - 1]}. Give each date once, oldest first.`,
  );
}

function checkSameLength(name: string, length: number, rows: number): void {
  if (length === rows) return;
  throw new InputError(
    `${name} has ${counted(length, 'row')} and the series has ${rows}. Give one for each value.`,
  );
}
