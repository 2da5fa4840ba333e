import { InputError } from '../../errors.js';
import {
  decimalEvidence,
  isMissing,
  looksLikeNumber,
  parseNumber,
  type Decimal,
} from '../cells/numbers.js';
import type { Block } from '../files/block.js';
import type { FileOptions } from '../options.js';
import { quoted } from '../wording.js';
import type { Table } from './table.js';

/** Reads the cells of one column, all with the same decimal mark. */
export class NumberColumn {
  readonly name: string;
  /** Says how the mark was chosen, where the cells left it open. */
  readonly notes: string[] = [];
  private readonly decimal: Decimal;
  /** The numbers that mean "missing". */
  private readonly codes: number[];

  constructor(
    table: Table,
    readonly column: number,
    { decimal, missing = [] }: FileOptions,
  ) {
    this.codes = missing.map((code) => parseNumber(String(code), 'point'));
    this.name = table.name(column);
    this.decimal = decimal ?? this.settleDecimal(table);
  }

  /** NaN for a missing value. Text is an error. */
  read(block: Block, row: number): number {
    const cell = block.cell(row, this.column);
    const value = parseNumber(cell, this.decimal);
    if (this.codes.length > 0 && this.isCode(value)) return NaN;
    if (!Number.isNaN(value) || isMissing(cell)) return value;
    const problem = looksLikeNumber(cell)
      ? `but the column is read with a decimal ${this.decimal}. Write all its numbers one way`
      : 'which is not a number. Correct it or, to drop such rows, name it with --missing';
    throw this.fault(block, row, problem);
  }

  /** As `read`, and infinity is an error too. */
  readFinite(block: Block, row: number): number {
    const value = this.read(block, row);
    if (Math.abs(value) !== Infinity) return value;
    throw this.fault(
      block,
      row,
      'which is infinite. Correct it, or empty the cell to drop the row',
    );
  }

  private fault(block: Block, row: number, problem: string): InputError {
    const [line, cell] = [block.line(row, this.column), block.cell(row, this.column)];
    return new InputError(`Row ${line} has ${quoted(cell)} in ${quoted(this.name)}, ${problem}.`);
  }

  /** A binary file may keep a code in single precision. */
  private isCode(value: number): boolean {
    return this.codes.some((code) => value === code || value === Math.fround(code));
  }

  private settleDecimal(table: Table): Decimal {
    const { decimal, doubtful, hundreds } = decimalEvidence(table.columnCells(this.column));
    if (decimal || doubtful === undefined) return decimal ?? 'point';
    const hasComma = doubtful.includes(',');
    const { separator } = table.heading;
    if (!hasComma && separator !== ';' && separator !== '\t') return 'point';

    // Every mark has three digits after it, so the rest of the file must decide.
    const others = table.columns.filter((j) => j !== this.column && table.kind(j) === 'number');
    const elsewhere = decimalEvidence(others.flatMap((j) => table.sample(j))).decimal;
    const [asDecimal, asThousands] = hasComma
      ? (['comma', 'point'] as const)
      : (['point', 'comma'] as const);
    const usual = hasComma && separator !== ';' ? undefined : asDecimal;
    const chosen = elsewhere ?? (hundreds ? asThousands : usual);
    const example = `${quoted(doubtful)} in ${quoted(this.name)}`;
    if (!chosen) {
      throw new InputError(
        `The comma of ${example} may mark decimals or thousands. Say which mark is the decimal ` +
          'one, with --decimal comma or --decimal point.',
      );
    }
    this.notes.push(
      `Read ${example} as ${parseNumber(doubtful, chosen)}. If that is wrong, give --decimal.`,
    );
    return chosen;
  }
}
