/** Consecutive rows of a file, none of them blank. Every format is read into these. */
export interface Block {
  readonly rows: number;
  width(row: number): number;
  /** Trimmed, and empty past the row's end. */
  cell(row: number, column: number): string;
  /** The row's number in the file, as an editor or a spreadsheet shows it. */
  line(row: number): number;
}

/** A file's rows, with what its format says about them. */
export interface Grid {
  blocks: AsyncIterable<Block> | Iterable<Block>;
  /** The column names, in formats that keep them apart from the rows. */
  names?: string[];
  /** The number of rows, in formats that state it. */
  rows?: number;
  /** The cells of a comment just above the first row, which some programs use as the header. */
  comment?: string[];
  /** Of a text file. */
  separator?: string;
  notes: string[];
}

export function cellsOf(block: Block, row: number): string[] {
  return Array.from({ length: block.width(row) }, (_, column) => block.cell(row, column));
}

export function withoutFirstRows(block: Block, count: number): Block {
  return {
    rows: block.rows - count,
    width: (row) => block.width(row + count),
    cell: (row, column) => block.cell(row + count, column),
    line: (row) => block.line(row + count),
  };
}

/** A block of typed values, as spreadsheets and JSON hold them. */
export function blockOfValues(values: readonly (readonly unknown[])[]): Block {
  const kept = [...values.keys()].filter((row) => values[row].some((x) => textOf(x) !== ''));
  return {
    rows: kept.length,
    width: (row) => values[kept[row]].length,
    cell: (row, column) => textOf(values[kept[row]][column]),
    line: (row) => kept[row] + 1,
  };
}

/** A typed value as text that reads back exactly. */
export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return Number.isNaN(+value) ? '' : value.toISOString().slice(0, -1);
  return typeof value === 'object' ? '[nested]' : String(value).trim();
}
