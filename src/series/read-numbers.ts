import { InputError } from '../errors.js';
import { checkOptions } from '../options.js';
import { isMissing } from './cells/numbers.js';
import { isTimeName } from './names.js';
import { checkSelection, type FileOptions } from './options.js';
import { columnNames, isCounter } from './table/columns.js';
import { NumberColumn } from './table/number-column.js';
import { readTable } from './table/open.js';
import type { Table } from './table/table.js';
import { listed } from './wording.js';

/** What `readNumbers` gives: a table's columns of numbers. */
export interface NumberTable {
  names: string[];
  /** In the file's order. A missing value is NaN, and infinities are kept. */
  columns: Float64Array[];
  /** The date or label of each row as it is written, if the file has such a column. */
  labels?: string[];
  /** Under `keepText`, every column of text. A missing cell is empty. */
  text?: { name: string; cells: string[] }[];
  notes: string[];
}

/** Reads every column of numbers from a file, or from standard input for `-`. */
export async function readNumbers(
  path: string,
  options: FileOptions & { keepText?: boolean } = {},
): Promise<NumberTable> {
  checkOptions('readNumbers', options, ['sheet', 'decimal', 'missing', 'keepText']);
  checkSelection(options);
  // No number is taken for a code here: a chain may start far from its later draws.
  const missing = [...(options.missing ?? []), 'none'];
  const table = await readTable(path, { ...options, missing }, true);
  const used = table.columns.filter((column) => !isBlank(table, column));
  const labelling = used.filter((column) => labelsRows(table, column, used));
  const readers = used
    .filter((column) => !labelling.includes(column))
    .map((column) => new NumberColumn(table, column, options));
  const kept = options.keepText ? table.ofKind('text', labelling) : [];
  if (readers.length + kept.length === 0) {
    throw new InputError(
      `The file has no column of numbers. Its columns are: ${listed(columnNames(table))}.`,
    );
  }
  const columns = readers.map(() => new Float64Array(table.rows));
  for (let row = 0; row < table.rows; row++)
    readers.forEach((reader, j) => (columns[j][row] = reader.read(table, row)));
  const label = labelling.find((column) => table.kind(column) === 'date') ?? labelling.at(0);
  const unread = columnNames(
    table,
    labelling.filter((j) => j !== label && table.kind(j) === 'text' && !kept.includes(j)),
  );
  return {
    names: readers.map(({ name }) => name),
    columns,
    labels: label === undefined ? undefined : [...table.columnCells(label)],
    ...(options.keepText && {
      text: kept.map((j) => ({
        name: table.name(j),
        cells: Array.from(table.columnCells(j), (cell) => (isMissing(cell) ? '' : cell)),
      })),
    }),
    notes: [
      ...table.notes,
      ...readers.flatMap(({ notes }) => notes),
      ...(unread.length > 0 ? [`Left out the columns of text: ${listed(unread)}.`] : []),
    ],
  };
}

function isBlank(table: Table, column: number): boolean {
  if (table.kind(column) !== 'missing') return false;
  for (const cell of table.columnCells(column)) if (cell !== '') return false;
  return true;
}

/** Dates and text do. Numbers do only if they come first, and rise or fall under a name for time or none. */
function labelsRows(table: Table, column: number, used: readonly number[]): boolean {
  const kind = table.kind(column);
  if (kind !== 'number') return kind !== 'missing';
  const name = table.names[column];
  if (column !== used[0] || used.length === 1) return false;
  if (name === '') return isCounter(table, column);
  const values = table.sample(column).map(Number);
  const steady = (sign: number) =>
    values.every((x, i) => i === 0 || sign * (x - values[i - 1]) > 0);
  return isTimeName(name) && (steady(1) || steady(-1));
}
