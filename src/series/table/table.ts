import { commonKind, type Kind } from '../cells/kinds.js';
import { isMissing } from '../cells/numbers.js';
import { cellsOf, type Block, type Grid } from '../files/block.js';

export interface Heading extends Pick<Grid, 'kindOf' | 'from1904' | 'separator' | 'notes'> {
  /** Empty for a column that the file does not name. */
  names: readonly string[];
  /** Rows of further names for the columns, such as their codes. */
  aliases?: readonly (readonly string[])[];
  /** Whether each column is a row of the file. */
  transposed?: boolean;
}

const SAMPLE_CELLS = 40;

/** Rows of data in memory. Cells stay as the file's text until they are asked for. */
export class Table implements Block {
  readonly names: readonly string[];
  readonly notes: string[];
  private readonly kinds: Kind[] = [];
  /** The block of the latest row asked for, and that block's first row. */
  private block = 0;
  private first = 0;

  constructor(
    readonly heading: Heading,
    private readonly blocks: readonly Block[],
    readonly rows = blocks.reduce((total, block) => total + block.rows, 0),
  ) {
    this.names = heading.names;
    this.notes = heading.notes;
  }

  get widest(): number {
    return this.blocks.reduce((most, { widest = Infinity }) => Math.max(most, widest), 0);
  }

  get columns(): number[] {
    return [...this.names.keys()];
  }

  /** A column's name, which is `column3` for an unnamed third. */
  name(column: number): string {
    return this.names[column] || `column${column + 1}`;
  }

  cell(row: number, column: number): string {
    return this.seek(row).cell(row - this.first, column);
  }

  cells(row: number): string[] {
    return cellsOf(this, row);
  }

  width(row: number): number {
    return this.seek(row).width(row - this.first);
  }

  line(row: number, column?: number): number {
    return this.seek(row).line(row - this.first, column);
  }

  end(row: number, column: number): number {
    return this.seek(row).end?.(row - this.first, column) ?? NaN;
  }

  *columnCells(column: number): Iterable<string> {
    for (let row = 0; row < this.rows; row++) yield this.cell(row, column);
  }

  /** Cells that are not missing, in order, from all over a column. */
  sample(column: number): string[] {
    const cells: string[] = [];
    const stride = this.rows / Math.min(this.rows, SAMPLE_CELLS);
    for (let part = 0, row = 0; row < this.rows; row = Math.round(++part * stride)) {
      const end = Math.round((part + 1) * stride);
      // A varying start, so that the stride never falls in step with a cycle such as the months.
      const from = row + ((part * part) % (end - row));
      for (let i = 0; i < end - row; i++) {
        const cell = this.cell(from + i < end ? from + i : from + i - (end - row), column);
        if (isMissing(cell)) continue;
        cells.push(cell);
        break;
      }
    }
    return cells;
  }

  kind(column: number): Kind {
    return (this.kinds[column] ??=
      this.heading.kindOf?.(column) ?? commonKind(this.sample(column)));
  }

  /** The columns that hold one kind of cell. */
  ofKind(kind: Kind, among: readonly number[] = this.columns): number[] {
    return among.filter((column) => this.kind(column) === kind);
  }

  firstRows(rows: number): Table {
    return new Table(this.heading, this.blocks, rows);
  }

  /** Rows are mostly read in order, so the search starts from the latest block. */
  private seek(row: number): Block {
    const { blocks } = this;
    while (row < this.first) this.first -= blocks[--this.block].rows;
    while (row >= this.first + blocks[this.block].rows) this.first += blocks[this.block++].rows;
    return blocks[this.block];
  }
}
