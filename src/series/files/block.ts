import type { Kind } from '../cells/kinds.js';
import { labelOf, SECOND, timeLabel } from '../cells/stamps.js';

/** Consecutive rows of a file, none of them blank. Every format is read into these. */
export interface Block {
  readonly rows: number;
  width(row: number): number;
  /** No row has more cells than this. */
  readonly widest?: number;
  /** Trimmed, and empty past the row's end. */
  cell(row: number, column: number): string;
  /** The row's number in the file, as an editor or a spreadsheet shows it. */
  line(row: number, column?: number): number;
  /** In text: how far along its line a cell ends. */
  end?(row: number, column: number): number;
}

/** A file's rows, with what its format says about them. */
export interface Grid {
  blocks: AsyncIterable<Block> | Iterable<Block>;
  /** The column names, in formats that keep them apart from the rows. */
  names?: string[];
  /** What a column holds, in formats that decode a column only when its cells are asked for. */
  kindOf?: (column: number) => Kind | undefined;
  /** The number of rows, in formats that state it. */
  rows?: number;
  /** The cells of a comment just above the first row, which some programs use as the header. */
  comment?: string[];
  /** Of a workbook: whether its serial dates count from 1904. */
  from1904?: boolean;
  /** Of a text file. */
  separator?: string;
  notes: string[];
}

export function cellsOf(block: Block, row: number): string[] {
  return Array.from({ length: block.width(row) }, (_, column) => block.cell(row, column));
}

/** Some of a block's rows: `rows` of them, each of which is the block's row `at(row)`. */
export function rowsOf(block: Block, rows: number, at: (row: number) => number): Block {
  return {
    rows,
    widest: block.widest,
    width: (row) => block.width(at(row)),
    cell: (row, column) => block.cell(at(row), column),
    line: (row, column) => block.line(at(row), column),
    end: (row, column) => block.end?.(at(row), column) ?? NaN,
  };
}

/** A block of typed values, as spreadsheets and JSON hold them. */
export function blockOfValues(values: readonly (readonly unknown[])[]): Block {
  const kept = [...values.keys()].filter((row) =>
    values[row].some((x) => x instanceof Date || textOf(x) !== ''),
  );
  return {
    rows: kept.length,
    width: (row) => values[kept[row]].length,
    cell: (row, column) => textOf(values[kept[row]][column]),
    line: (row) => kept[row] + 1,
  };
}

/** As `toISOString` without its Z, and quicker. */
export function clockText(clock: number): string {
  const second = Math.floor(clock / SECOND) * SECOND;
  return `${labelOf(second, 'day')}T${timeLabel(second)}.${String(clock - second).padStart(3, '0')}`;
}

/** A typed value as text that reads back exactly. */
export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return Number.isNaN(+value) ? '' : clockText(+value);
  return typeof value === 'object' ? '[nested]' : String(value).trim();
}
