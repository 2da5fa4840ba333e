import { InputError } from '../errors.js';
import { Extractor } from './extractor.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import type { Series } from './series.js';
import { findColumn, matchColumns } from './table/columns.js';
import { firstTable } from './table/first-table.js';
import { readTable } from './table/open.js';
import { reshape } from './table/reshape.js';
import { groupRows, symbolColumns } from './table/symbols.js';
import type { Table } from './table/table.js';
import { quoted } from './wording.js';

/** One of a file's series. A fault in its own rows is thrown by `load`, and so spares the others. */
export interface SeriesEntry {
  name: string;
  load(): Series;
}

/** Reads one series from a file, or from standard input for `-`. */
export async function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  checkReadOptions('readSeries', options);
  const { symbol, from, to } = options;
  const table = await openTable(path, options, (symbol ?? from ?? to) !== undefined);
  const isWide = symbol !== undefined && isWideColumn(table, symbol, options);
  const extractor = new Extractor(table, isWide ? asColumn(table, symbol, options) : options);
  return extractor.series(extractor.loneTarget());
}

/** Every series of a file: one for each value of the column `by`, or else each column of numbers. */
export async function readManySeries(
  path: string,
  options: ReadOptions = {},
): Promise<SeriesEntry[]> {
  checkReadOptions('readManySeries', options);
  const { by, symbol } = options;
  const table = await openTable(path, options, true);
  const { transposed } = table.heading;
  if (!transposed && by !== undefined && symbol === undefined)
    return longSeries(table, by, options);
  const chosen = transposed && symbol !== undefined ? asColumn(table, symbol, options) : options;
  const extractor = new Extractor(table, chosen);
  if (chosen.symbol === undefined) extractor.checkWide();
  return extractor.allTargets().map((target) => ({
    name: (by !== undefined ? chosen.symbol : undefined) ?? target.name,
    load: () => extractor.series(target),
  }));
}

async function openTable(path: string, options: ReadOptions, inPart: boolean): Promise<Table> {
  const table = await readTable(path, options, inPart, (whole) => firstTable(whole, options.by));
  return reshape(table, options);
}

function longSeries(table: Table, by: string, options: ReadOptions): SeriesEntry[] {
  const column = findColumn(table, by, '--by');
  const extractor = new Extractor(table, options, column);
  const target = extractor.loneTarget();
  return [...groupRows(table, column)].map(([name, rows]) => ({
    name,
    load() {
      if (name !== '') return { ...extractor.series(target, rows, name), name };
      throw new InputError(
        `Row ${table.line(rows[0])} has nothing in ${quoted(by)}. Say which series it belongs to.`,
      );
    },
  }));
}

/** In a file with a column for each series, a symbol is a column's name. */
function isWideColumn(table: Table, symbol: string, { column, measure, by }: ReadOptions): boolean {
  if (table.heading.transposed) return true;
  if ((column ?? measure ?? by) !== undefined || symbolColumns(table).length > 0) return false;
  return matchColumns(table, symbol).length > 0;
}

function asColumn(table: Table, symbol: string, options: ReadOptions): ReadOptions {
  if (options.column !== undefined) {
    throw new InputError(
      'Each row of the file is a series, so give --symbol or --column, not both.',
    );
  }
  // Looked up here too, so that an error names the flag that was given.
  findColumn(table, symbol, '--symbol');
  return { ...options, column: symbol, symbol: undefined };
}
