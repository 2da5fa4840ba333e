// Tables whose time runs along the rows, turned into tables with a row for each period.
import { InputError } from '../../errors.js';
import { isDatum } from '../cells/kinds.js';
import { partOfYear, whole } from '../cells/periods.js';
import { WHITESPACE } from '../files/tokenizer.js';
import { isNamed, isTimeName } from '../names.js';
import type { ReadOptions } from '../options.js';
import { listed, quoted } from '../wording.js';
import { columnNames, findColumn, matchColumns } from './columns.js';
import { dateParts, withDatesFilled, withSymbolsFilled, yearColumn } from './date-parts.js';
import { periodColumns, periodIn } from './header.js';
import { symbolColumns } from './symbols.js';
import { Table } from './table.js';

/** Eurostat's letters after a value, such as `p` for provisional. */
const FLAGS = /(?<=[\d:]) [a-z]{1,3}$/;

/** The table with a whole date in each row. One whose own column is asked for keeps its shape. */
export function reshape(table: Table, options: ReadOptions): Table {
  const upright = transposed(table, options) ?? table;
  const { symbol, by, date } = options;
  const isLong = (symbol ?? by) !== undefined && upright === table;
  const labelled = isLong ? withSymbolsFilled(table, symbolColumns(table, by)) : upright;
  return stacked(labelled, options) ?? (date === 'none' ? labelled : withDatesFilled(labelled));
}

/** A row for each series and a column for each period, turned on its side. */
function transposed(table: Table, { column, by }: ReadOptions): Table | undefined {
  const periods = periodColumns(table.names);
  if (periods.length === 0 || hasOwnDates(table)) return undefined;
  if (column !== undefined && matchColumns(table, column).length > 0) return undefined;
  const labelling = table.columns.filter(
    (j) => !periods.includes(j) && table.kind(j) !== 'missing',
  );
  const texts = table.ofKind('text', labelling);
  const chosen = by === undefined ? texts : [findColumn(table, by, '--by')];
  const labels = (j: number) => ['', ...table.columnCells(j)];
  const naming = chosen.length > 0 ? chosen : labelling.filter((j) => j < periods[0]);
  const names = ['date', ...seriesNames(naming.map(labels), table.rows).slice(1)];
  const flagged = table.names[0].includes('\\');
  const dates = periods.map((j) => periodIn(table.names[j]) ?? '');
  table.notes.push('The dates run across the file, so each row was read as a series.');
  const aliases = [...texts, ...labelling.filter((j) => j < periods[0])].map(labels);
  return new Table({ ...table.heading, names, aliases, transposed: true, kindOf: undefined }, [
    {
      rows: periods.length,
      width: () => names.length,
      cell(row, j) {
        if (j === 0) return dates[row];
        const cell = table.cell(j - 1, periods[row]);
        return flagged ? cell.replace(FLAGS, '') : cell;
      },
      line: (_, j = 1) => table.line(Math.max(0, j - 1)),
    },
  ]);
}

/** Then the columns are things that are named for periods, such as contracts or vintages. */
function hasOwnDates(table: Table): boolean {
  const [name] = table.names;
  if (table.kind(0) === 'date') return true;
  return table.kind(0) === 'number' && isTimeName(name) && !isNamed(name, 'month', 'quarter');
}

/** The first labels that tell the series apart, or else as many joined as it takes. */
function seriesNames(labels: readonly string[][], rows: number): string[] {
  const count = (names: readonly string[]) => new Set(names).size;
  const unique = labels.find((names) => count(names) > rows);
  if (unique) return unique;
  return labels.reduce(
    (names, more) => {
      const joined = names.map((name, i) => [name, more[i]].filter(Boolean).join(', '));
      return count(joined) > count(names) ? joined : names;
    },
    Array<string>(rows + 1).fill(''),
  );
}

/** A row for each year and a column for each month or quarter, read row by row. */
function stacked(table: Table, { column, measure, by }: ReadOptions): Table | undefined {
  if (table.names.length <= 4 || measure !== undefined) return undefined;
  const parts = partColumns(table.names);
  if (parts.size === 0) return undefined;
  const year = yearColumn(
    table,
    table.columns.filter((j) => !parts.has(j)),
  );
  if (year === undefined || dateParts(table, table.columns)) return undefined;
  if (column !== undefined && (/^\d+$/.test(column) || matchColumns(table, column).length > 0))
    return undefined;
  const [columns, codes] = [[...parts.keys()], [...parts.values()]];
  const numbers = codes.map((code) => +code.slice(1));
  if (
    numbers[0] > 1 &&
    numbers.every((x, i) => i === 0 || x === (numbers[i - 1] % codes.length) + 1)
  ) {
    throw new InputError(
      `Each row starts in ${quoted(table.name(columns[0]))}, so it spans two calendar years and does not say which. ` +
        'Give each period its own row and date.',
    );
  }
  const keys = by === undefined ? [] : matchColumns(table, by);
  const labels = table.columns.filter((j) => {
    if (j === year || j > columns[0]) return false;
    return table.kind(j) === 'text' || isNamed(table.names[j], 'symbol') || keys.includes(j);
  });
  const rest = table.columns.filter(
    (j) => j !== year && !parts.has(j) && table.kind(j) === 'number' && !labels.includes(j),
  );
  table.notes.push(
    `Read the ${columns.length === 12 ? 'months' : 'quarters'} across each row as one series` +
      (rest.length > 0 ? `, without ${listed(columnNames(table, rest))}.` : '.'),
  );
  const names = [table.names[year] || 'date', 'value', ...columnNames(table, labels)];
  const source = (row: number) => Math.floor(row / columns.length);
  const valueAt = alignedCells(table);
  return new Table({ names, separator: table.heading.separator, notes: table.notes }, [
    {
      rows: table.rows * columns.length,
      width: () => names.length,
      cell(row, j) {
        const part = row % columns.length;
        if (j === 1) return valueAt(source(row), columns[part]);
        const cell = table.cell(source(row), j === 0 ? year : labels[j - 2]);
        return j === 0 && cell !== '' ? `${whole(cell)} ${codes[part]}` : cell;
      },
      line: (row) => table.line(source(row), columns[row % columns.length]),
    },
  ]);
}

/** The columns of all twelve months, or else of all four quarters, each with its code. */
function partColumns(names: readonly string[]): Map<number, string> {
  const parts = names.map((name) => partOfYear(/^\d\d?$/.test(name) ? `M${name}` : name));
  for (const [unit, count, letter] of [
    ['month', 12, 'M'],
    ['quarter', 4, 'Q'],
  ] as const) {
    const found = parts.flatMap((part, j) =>
      part?.unit === unit ? [[j, `${letter}${Math.ceil((part.month * count) / 12)}`] as const] : [],
    );
    // Columns that are numbered 1 to 30 are not months.
    const numberedOn = names.some((name) => isDatum(name) && +name > 13);
    const complete =
      found.length === count && new Set(found.map(([, code]) => code)).size === count;
    if (complete && !numberedOn) return new Map(found);
  }
  return new Map();
}

/**
 * Between spaces an empty cell leaves no trace, and a season's or a year's average would slide into
 * a month. So a short row's cells go to the columns that they stand in, as a full row shows them.
 */
function alignedCells(table: Table): (row: number, column: number) => string {
  const width = table.names.length;
  const full =
    table.heading.separator === WHITESPACE
      ? [...Array(table.rows).keys()].find((row) => table.width(row) === width)
      : undefined;
  if (full === undefined) return (row, column) => table.cell(row, column);
  const ends = table.columns.map((j) => table.end(full, j));
  return (row, column) => {
    if (table.width(row) >= width) return table.cell(row, column);
    const places = table.cells(row).map((_, j) => ends.indexOf(table.end(row, j)));
    const at = places.includes(-1) ? column : places.indexOf(column);
    return at < 0 ? '' : table.cell(row, at);
  };
}
