import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { InputError } from '../errors.js';
import type { ReadOptions } from './options.js';
import { toSeries, type Series } from './series.js';

export interface NumberTable {
  names: string[];
  columns: Float64Array[];
  /** The date or label of each row, if the file has such a column. */
  labels?: string[];
  notes: string[];
}

/** Reads a table of named numeric columns from a file, or from standard input for `-`. */
export async function readNumbers(path: string): Promise<NumberTable> {
  const content = path === '-' ? await text(process.stdin) : await readFile(path, 'utf8');
  const [header, ...rows] = content
    .split(/\r?\n/)
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => line.split(/,(?![^[]*\])/).map((cell) => cell.replaceAll('"', '')));
  const dated = /^\d{4}-/.test(rows[0][0]);
  const names = header.slice(dated ? 1 : 0);
  const columns = names.map((name) => {
    const j = header.indexOf(name);
    return Float64Array.from(rows, (row) => (row[j] === '' ? NaN : Number(row[j])));
  });
  return { names, columns, labels: dated ? rows.map((row) => row[0]) : undefined, notes: [] };
}

/** Reads one series from a file, or from standard input for `-`. */
export async function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  const { names, columns, labels } = await readNumbers(path);
  const { from = '', to = '9999', exog = [], returns, multiply, log, measure } = options;
  const rows = [...columns[0].keys()].filter(
    (t) => !labels || (labels[t] >= from && labels[t] <= to),
  );
  const take = (name: string) => {
    if (!names.includes(name)) throw new InputError(`Choose a column: ${names.join(', ')}.`);
    return rows.map((t) => columns[names.indexOf(name)][t]);
  };
  const parkinson = (low: number[]) =>
    take('high').map((high, t) => Math.log(high / low[t]) ** 2 / (4 * Math.LN2));
  const name = measure ?? options.column ?? (names.length === 1 ? names[0] : '');
  return toSeries(measure ? parkinson(take('low')) : take(name), {
    name,
    dates: labels && rows.map((t) => labels[t]),
    returns: returns === undefined ? undefined : take(returns),
    columns: Object.fromEntries(exog.map((column) => [column, take(column)])),
    multiply,
    log,
  });
}
