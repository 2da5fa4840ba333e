import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, readRealized, readSeries, toSeries } from 'breakwise';
import type { ReadOptions, RealizedDay, Series } from 'breakwise';
import type { Context } from './study.js';

const FILES = {
  'sp500-rv.csv': "date, rv, ret and bv (the S&P 500's daily realized measures)",
  'indices-rv.csv': 'date, symbol, rv and ret (a row for each index and day)',
  'spy-1min.csv': 'timestamp and price (one-minute bars in New York time)',
  'spy-5min-utc.csv': 'timestamp and price (five-minute bars with a UTC offset)',
};

/** The sparse paper's eleven indices, by their Oxford-Man symbols. */
export const INDICES = {
  AEX: 'AEX',
  FCHI: 'CAC',
  GDAXI: 'DAX',
  DJI: 'Dow Jones',
  STOXX50E: 'EuroStoxx',
  FTSE: 'FTSE',
  IXIC: 'Nasdaq',
  N225: 'Nikkei',
  RUT: 'Russell',
  SSMI: 'SMI',
  SPX: 'S&P 500',
};

export type IndexSymbol = keyof typeof INDICES;

function dataFile({ dataFolder }: Context, name: keyof typeof FILES): string {
  const path = join(dataFolder ?? 'DATA_DIR', name);
  if (dataFolder !== undefined && existsSync(path)) return path;
  throw new InputError(`It needs ${path}, with the columns ${FILES[name]}.`);
}

/** The log of the S&P 500's realized variance, in the papers' vintage. */
export function readSp500(context: Context, options: ReadOptions): Promise<Series> {
  return readSeries(dataFile(context, 'sp500-rv.csv'), { column: 'rv', log: true, ...options });
}

export function readIndex(context: Context, symbol: string, options: ReadOptions): Promise<Series> {
  const file = dataFile(context, 'indices-rv.csv');
  return readSeries(file, { column: 'rv', log: true, symbol, ...options });
}

export interface IndexSeries {
  /** Fit for a file's name. */
  key: string;
  label: string;
  symbol: IndexSymbol;
  series: Series;
}

/** The sparse paper's sample: the log variance of percentage returns, to 5 August 2015. */
export async function sparsePaperSeries(context: Context): Promise<IndexSeries[]> {
  const sample = { to: '2015-08-05', multiply: 1e4 };
  const all: IndexSeries[] = [];
  for (const symbol of context.symbols) {
    const series = await readIndex(context, symbol, sample);
    all.push({ key: symbol, label: INDICES[symbol], symbol, series });
  }
  if (!context.symbols.includes('SPX')) return all;
  const series = await readSp500(context, sample);
  return [...all, { key: 'sp500', label: "S&P 500, the paper's vintage", symbol: 'SPX', series }];
}

export type Measure = 'rv' | 'bv' | 'tv' | 'qv';

/** SPY's full trading days, measured from its intraday bars. */
export async function readSpyDays(
  context: Context,
  name: 'spy-1min.csv' | 'spy-5min-utc.csv',
  every: string | string[],
): Promise<RealizedDay[]> {
  const hours = { session: '09:30-16:00', timezone: 'America/New_York', stamp: 'start' } as const;
  const { days } = await readRealized(dataFile(context, name), {
    ...hours,
    every,
    dropShort: true,
  });
  return days;
}

export function logMeasure(days: RealizedDay[], measure: Measure): Series {
  const values = days.map((day) => day[measure]);
  const dates = days.map(({ date }) => date);
  return toSeries(values, { name: measure, dates, returns: days.map(({ ret }) => ret), log: true });
}
