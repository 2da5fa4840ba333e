import { InputError } from '../../errors.js';
import { isNamed, matchName } from '../names.js';
import { quoted } from '../wording.js';
import { findColumn, offer } from './columns.js';
import type { Table } from './table.js';

/** The columns that may say which series a row belongs to, the likeliest first. */
export function symbolColumns(table: Table, by?: string): number[] {
  if (by !== undefined) return [findColumn(table, by, '--by')];
  const named = table.columns.filter((column) => isNamed(table.names[column], 'symbol'));
  const texts = table.ofKind('text');
  return [...new Set([...named, ...texts])];
}

/** The rows of each value of a column, in order of first appearance. */
export function groupRows(table: Table, column: number): Map<string, Int32Array> {
  const groups = new Map<string, number[]>();
  for (let row = 0; row < table.rows; row++) {
    const symbol = table.cell(row, column);
    const rows = groups.get(symbol);
    if (rows) rows.push(row);
    else groups.set(symbol, [row]);
  }
  return new Map([...groups].map(([symbol, rows]) => [symbol, new Int32Array(rows)]));
}

/** The rows of one series of a long table. */
export function findSymbol(
  table: Table,
  symbol: string,
  by?: string,
): { column: number; rows: Int32Array } {
  let choices: string[] | undefined;
  for (const column of symbolColumns(table, by)) {
    const groups = groupRows(table, column);
    const symbols = [...groups.keys()];
    const found = matchName(symbols, symbol);
    if (found.length === 1) return { column, rows: [...groups.values()][found[0]] };
    choices ??= symbols;
  }
  throw noSuchSymbol(symbol, choices);
}

export function noSuchSymbol(symbol: string, choices?: readonly string[]): InputError {
  return new InputError(
    choices
      ? `The file has no rows for the symbol ${quoted(symbol)}. ${offer(symbol, choices)}`
      : `The file has no column of symbols to find ${quoted(symbol)} in. If each series has its own column, use --column.`,
  );
}
