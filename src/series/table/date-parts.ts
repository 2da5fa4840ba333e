// Dates that are spread over several columns, or over several rows.
import { isYear, partOfYear, whole } from '../cells/periods.js';
import { rowsOf } from '../files/block.js';
import { isNamed, type Role } from '../names.js';
import { quoted } from '../wording.js';
import { Table } from './table.js';

const ROMAN = ['I', 'II', 'III', 'IV'];

/** The column of years: one that is named so, or else the first of numbers if it holds them. */
export function yearColumn(
  table: Table,
  among: readonly number[] = table.columns,
): number | undefined {
  const named = among.find((column) => isNamed(table.names[column], 'year'));
  if (named !== undefined || among.some((column) => table.kind(column) === 'date')) return named;
  const first = among.find((column) => table.kind(column) === 'number');
  return first !== undefined && table.sample(first).every(isYear) ? first : undefined;
}

/** The columns of a year, of a part of it such as a month, and perhaps of a day. */
export function dateParts(table: Table, among: readonly number[]): number[] | undefined {
  const year = yearColumn(table, among);
  if (year === undefined) return undefined;
  const named = (role: Role) => among.find((column) => isNamed(table.names[column], role));
  const [month, day] = [named('month'), named('day')];
  if (month !== undefined && day !== undefined) return [year, month, day];
  const part = month ?? named('quarter') ?? among.find((j) => holdsParts(table, j, year));
  return part === undefined ? undefined : [year, part];
}

/** Codes such as M1 may be other things, and so may small numbers, so they need a fitting name. */
function holdsParts(table: Table, column: number, year: number): boolean {
  const name = table.names[column];
  const fitting = /^(?:|m|mm|mon?)$/i.test(name) || isNamed(name, 'period');
  if (table.kind(column) === 'text') {
    const isPart = (cell: string) =>
      partOfYear(cell) !== undefined && (fitting || !/^[MTKSH]\d$/i.test(cell));
    const cells = table.sample(column);
    return cells.filter(isPart).length > 0.8 * cells.length && (fitting || new Set(cells).size > 1);
  }
  if (!fitting || column !== year + 1 || table.kind(column) !== 'number') return false;
  const months = new Set(Array.from(table.columnCells(column), Number));
  return months.size >= 12 && [...months].every((x) => Number.isInteger(x) && x >= 1 && x <= 13);
}

/** Turns a cell of a column of months or quarters, such as `3`, into one that `partOfYear` reads. */
export function partWriter(table: Table, column: number): (cell: string) => string {
  const letter = isNamed(table.names[column], 'quarter') ? 'Q' : 'M';
  return (cell) => {
    if (letter === 'Q' && ROMAN.includes(cell)) return `Q${ROMAN.indexOf(cell) + 1}`;
    return whole(cell).replace(/^(\d+)[月월]?$/, `${letter}$1`);
  };
}

/** Gives each row the year, month or day that the file writes only where it changes. */
export function withDatesFilled(table: Table): Table {
  const parts = dateParts(table, table.columns);
  if (parts) {
    const [year, part] = parts;
    const filled = parts.length > 2 ? filledDown(table, part) : table;
    if (!isSparse(table, year)) return filled;
    const write = partWriter(table, part);
    const years = yearsOf(
      [...table.columnCells(year)],
      Array.from(filled.columnCells(part), write),
    );
    return withColumn(filled, year, years);
  }
  const [dates, [text]] = [table.ofKind('date'), table.ofKind('text')];
  const lone = dates.length > 0 ? dates[0] : yearColumn(table);
  if (lone !== undefined) return dates.length > 1 ? table : filledDown(table, lone);

  // One column may hold both, as in "2015 Nov", "Dec", "2016 Jan".
  const split = (cell: string) => /^(?:(\d{4})\W*)?(.*)$/s.exec(cell)?.slice(1) ?? [];
  if (
    text === undefined ||
    !table.sample(text).every((cell) => isYear(cell) || partOfYear(split(cell)[1]))
  )
    return table;
  const cells = Array.from(table.columnCells(text), split);
  if (!cells.some(([year]) => year)) return table;
  const years = yearsOf(
    cells.map(([year = '']) => year),
    cells.map(([, part]) => part),
  );
  return withColumn(
    table,
    text,
    years.map((year, row) => `${year} ${cells[row][1]}`.trim()),
  );
}

/** Gives each row the symbol that the file writes only beside a series' first row. */
export function withSymbolsFilled(table: Table, columns: readonly number[]): Table {
  const isLabel = (j: number) =>
    table.rows > 1 && table.cell(0, j) !== '' && table.cell(1, j) === '';
  return columns.filter(isLabel).reduce(filledDown, table);
}

/** Whether a column's first rows are empty too often for the gaps to be missing values. */
function isSparse(table: Table, column: number): boolean {
  const rows = Math.min(table.rows, 1000);
  let empty = 0;
  for (let row = 0; row < rows; row++) if (table.cell(row, column) === '') empty++;
  return 3 * empty > rows && table.kind(column) !== 'missing';
}

/** A column that only starts late or ends early, as beside a longer table, is left as it is. */
function filledDown(table: Table, column: number): Table {
  if (!isSparse(table, column)) return table;
  const cells = [...table.columnCells(column)];
  const written = cells.filter((cell) => cell !== '').length;
  const span = cells.findLastIndex(Boolean) - cells.findIndex(Boolean) + 1;
  if (written > 1 && 3 * written > 2 * span) return table;
  for (let row = 1; row < cells.length; row++) cells[row] ||= cells[row - 1];
  return withColumn(table, column, cells);
}

/**
 * Each row's year, counted from the nearest one written above, or else below. It turns where the
 * months do, so the rows may be newest first, and the year may stand beside any month.
 */
function yearsOf(written: readonly string[], parts: readonly string[]): string[] {
  const periods = parts.map(partOfYear);
  const unit = periods.some((part) => part?.unit === 'month') ? 'month' : 'quarter';
  let month = NaN;
  const steps = periods.map((part) => {
    if (part?.unit !== unit) return 0;
    const step = Math.sign(part.month - month) || 0;
    month = part.month;
    return step;
  });
  const direction = steps.reduce((total, step) => total + step, 0) < 0 ? -1 : 1;
  let turned = 0;
  const turns = steps.map((step) => (turned += step === -direction ? direction : 0));
  let anchor = written.findIndex((cell) => cell !== '');
  return written.map((cell, row) => {
    if (cell !== '') anchor = row;
    if (cell !== '' || parts[row] === '') return cell;
    // A year on a row of its own, or beside its average, holds for the row below.
    const from = row > anchor && periods[anchor]?.unit !== unit ? anchor + 1 : anchor;
    return String(+whole(written[anchor]) + turns[row] - turns[from]);
  });
}

function withColumn(table: Table, column: number, cells: readonly string[]): Table {
  table.notes.push(
    `Filled in the gaps in ${quoted(table.name(column))} from the rows around them.`,
  );
  const cell = (row: number, j: number) => (j === column ? cells[row] : table.cell(row, j));
  return new Table(table.heading, [{ ...rowsOf(table, table.rows, (row) => row), cell }]);
}
