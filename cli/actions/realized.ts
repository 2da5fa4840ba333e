import {
  csvLine,
  InputError,
  readRealized,
  readSeries,
  type CsvCell,
  type ReadOptions,
  type ReadRealizedOptions,
} from 'breakwise';
import { note, print, warn } from '../output/streams.js';

interface RealizedFlags extends ReadRealizedOptions, Pick<ReadOptions, 'measure' | 'high' | 'low'> {
  all?: boolean;
  signature?: boolean;
  json?: boolean;
}

const USUAL = ['n', 'rv', 'bv', 'tv', 'qv', 'ret'] as const;
const FURTHER = ['rsn', 'rsp', 'rq', 'jump', 'overnight'] as const;

export async function run(file: string, flags: RealizedFlags): Promise<void> {
  const { all, signature, json, measure, ...options } = flags;
  if (measure !== undefined) return fromDailyBars(file, { ...options, measure }, json);
  if ((options.high ?? options.low) !== undefined)
    throw new InputError('--high and --low name the columns of daily bars. Add --measure.');
  const result = await readRealized(file, options);
  for (const text of result.notes) note(text);
  for (const text of result.warnings) warn(text);
  print(result, { json }, () => {
    if (signature) return csv(['every', 'seconds', 'rv', 'bv'], result.signature);
    const every = result.signature.length > 1 ? (['every'] as const) : [];
    return csv(['date', ...USUAL, ...(all ? FURTHER : []), ...every], result.days);
  });
}

async function fromDailyBars(file: string, options: ReadOptions, json?: boolean): Promise<void> {
  const { values, dates, notes } = await readSeries(file, options);
  for (const text of notes) note(text);
  const days = Array.from(values, (rv, t) => ({ date: dates?.[t], rv }));
  print({ days, notes }, { json }, () => csv(dates ? ['date', 'rv'] : ['rv'], days));
}

function csv<Key extends string>(
  keys: readonly Key[],
  rows: readonly Record<NoInfer<Key>, CsvCell>[],
): string[] {
  return [csvLine(keys), ...rows.map((row) => csvLine(keys.map((key) => row[key])))];
}
