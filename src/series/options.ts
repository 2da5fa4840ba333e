import { InputError } from '../errors.js';
import { limits } from '../limits.js';
import { checkChoice, checkOptions, checkTexts } from '../options.js';
import { DECIMALS, type Decimal } from './cells/numbers.js';
import { checkTransform, TRANSFORM_KEYS, type Transform } from './transform.js';

const MEASURES = ['parkinson', 'garman-klass'] as const;

export type RangeMeasure = (typeof MEASURES)[number];

/** How to read a file, where it does not say so itself. */
export interface FileOptions {
  /** The sheet of a workbook. */
  sheet?: string;
  /** The decimal mark, for numbers such as `1,234`. */
  decimal?: Decimal;
  /** Further words or numbers that mean "missing". `none` keeps numbers such as -999 as values. */
  missing?: readonly (string | number)[];
}

/** Which rows and which column of a file to use. */
export interface Selection extends FileOptions {
  /** The value column, by name or by position from 1. A lone one is found without it. */
  column?: string;
  /** The date column, where there are several, or `none`. */
  date?: string;
  /** The order of a date's parts, such as `DD/MM/YYYY`, where the column leaves it open. */
  dateFormat?: string;
  /** The series to take from a long file. */
  symbol?: string;
  /** The column of a long file that names each row's series. */
  by?: string;
  /** The first date kept. */
  from?: string;
  /** The last date kept. */
  to?: string;
}

/** The columns of a bar's prices, where their names do not say. */
export interface BarColumns {
  open?: string;
  high?: string;
  low?: string;
  close?: string;
}

/** Which part of a file is the series. Plain data, so that a saved run can read a newer file alike. */
export interface SeriesSource extends Selection, BarColumns {
  /** The column of returns, for means with leverage terms. */
  returns?: string;
  /** Further columns, which go into `series.columns`. */
  exog?: readonly string[];
  /** A daily variance from open, high, low and close, in place of a column. */
  measure?: RangeMeasure;
  /** The column that `exog` loads as `bv`, if the file has another name for it. */
  bv?: string;
  /** Likewise for `rq`. */
  rq?: string;
  /** Likewise for `rsn`. */
  rsn?: string;
  /** Likewise for `rsp`. */
  rsp?: string;
  /** The zone whose days date the rows, for times that have an offset or are in UTC. */
  timezone?: string;
}

/** The options of `readSeries`: where the series is in its file, and how to transform it. */
export interface ReadOptions extends SeriesSource, Partial<Transform> {}

const TEXT_KEYS = [
  'sheet',
  'decimal',
  'column',
  'date',
  'dateFormat',
  'symbol',
  'by',
  'from',
  'to',
];
export const SELECTION_KEYS = [...TEXT_KEYS, 'missing'];

export const BAR_KEYS = ['high', 'low', 'open', 'close'] as const;
export const MEASURE_KEYS = ['bv', 'rq', 'rsn', 'rsp'] as const;

export function checkSelection(options: Selection): void {
  const { missing = [] } = options;
  if (!Array.isArray(missing) || !missing.every((x) => typeof x === 'string' || Number.isFinite(x)))
    throw new InputError('missing must be an array of strings or numbers, such as [-999, "n.v."].');
  checkTexts({ ...options }, TEXT_KEYS);
  if (options.decimal !== undefined) checkChoice('decimal mark', options.decimal, DECIMALS);
}

export function checkReadOptions(owner: string, options: ReadOptions): void {
  const texts = ['returns', 'timezone', ...BAR_KEYS, ...MEASURE_KEYS] as const;
  checkOptions(owner, options, [...SELECTION_KEYS, ...texts, 'exog', 'measure', ...TRANSFORM_KEYS]);
  checkSelection(options);
  checkTransform(options);
  checkTexts({ ...options }, texts);
  const { exog = [], measure, column } = options;
  if (!Array.isArray(exog)) throw new InputError('exog must be an array of column names.');
  for (const name of exog) checkTexts({ 'Each name in exog': name });
  if (exog.length > limits.regressors) {
    throw new InputError(
      `--exog has ${exog.length} columns; the limit is ${limits.regressors} regressors.`,
    );
  }
  const bar = BAR_KEYS.find((key) => options[key] !== undefined);
  if (measure === undefined && bar) {
    throw new InputError(`--${bar} names a column for --measure. Add that, or use --column.`);
  }
  if (measure === undefined) return;
  checkChoice('measure', measure, MEASURES);
  if (column !== undefined) {
    throw new InputError(
      '--measure makes the series from the high and low columns. Leave out --column.',
    );
  }
}
