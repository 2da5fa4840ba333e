import { InputError } from '../../errors.js';
import { textDates, type Order } from '../cells/dates.js';
import { guessNumericFormat, numericFormats, type NumericFormat } from '../cells/numeric-dates.js';
import { DAY, type Stamp } from '../cells/stamps.js';
import type { Block } from '../files/block.js';
import { isNamed } from '../names.js';
import { quoted } from '../wording.js';
import type { DateColumn } from './date-column.js';
import type { Table } from './table.js';

type Format = Omit<NumericFormat, 'range'>;

const ORDERS: Record<Order, string> = { dmy: 'DD/MM/YYYY', mdy: 'MM/DD/YYYY', ymd: 'YYYY/MM/DD' };

const textFormat = (order: Order): Format => ({ name: ORDERS[order], parse: textDates(order) });

/** Reads a column of dates in one format, which the column as a whole settles. */
export class DateReader {
  private formats: Format[];
  /** A date that the remaining formats read differently. */
  private doubtful?: string;

  constructor(
    table: Table,
    readonly column: DateColumn,
    format?: string,
  ) {
    this.formats = format === undefined ? likelyFormats(table, column) : [namedFormat(format)];
  }

  /** Dates such as 2015-08-05 never come down to one format, and need not. */
  get ambiguous(): boolean {
    return this.formats.length > 1 && this.doubtful !== undefined;
  }

  /** The format, if another file's dates could not be read alike without it. */
  get format(): string | undefined {
    return this.doubtful && this.formats[0].name;
  }

  get notes(): string[] {
    const { description } = this.formats[0];
    return description ? [`Read ${quoted(this.column.name)} as ${description}.`] : [];
  }

  /** Rules out the formats that the dates of these rows do not fit. */
  consider(rows: Block): void {
    // A column that starts with the year has no order to settle.
    const yearFirst = (row: number) => /^\d{4}\D/.test(this.column.text(rows, row));
    if (!this.doubtful && yearFirst(0) && yearFirst(rows.rows - 1)) return;
    for (let row = 0; row < rows.rows && this.formats.length > 1; row++)
      this.narrow(this.column.text(rows, row));
  }

  private narrow(text: string): void {
    if (text === '') return;
    const clocks = this.formats.map(({ parse }) => parse(text)?.clock);
    if (clocks.every((clock) => clock === clocks[0])) return;
    this.doubtful ??= text;
    this.formats = this.formats.filter((_, i) => clocks[i] !== undefined);
  }

  /** Settles an order that the dates leave open, if only one reading is evenly spaced. */
  considerSpacing(table: Table): void {
    if (!this.ambiguous) return;
    const texts = new Set<string>();
    for (let row = 0; row < table.rows; row++) texts.add(this.column.text(table, row));
    const spreads = this.formats.map(({ parse }) => unevenness([...texts].map(parse)));
    const best = Math.min(...spreads);
    // Months differ in length, and a long series may lack one or two in a row.
    if (!(best < (texts.size > 20 ? 3.5 : 1.2) && Math.max(...spreads) > 10 * best)) return;
    const format = this.formats[spreads.indexOf(best)];
    const description = `${format.name}, the only order in which the dates are evenly spaced`;
    this.formats = [{ ...format, description }];
  }

  /** Ends the considering. */
  checkSettled(): void {
    if (!this.ambiguous) return;
    throw new InputError(
      `Dates such as ${quoted(this.doubtful ?? '')} in ${quoted(this.column.name)} may be day-first ` +
        `or month-first. Say which, with --date-format ${ORDERS.dmy} or --date-format ${ORDERS.mdy}.`,
    );
  }

  parse(text: string): Stamp | undefined {
    return this.formats[0].parse(text);
  }
}

/** The longest step between days, as a multiple of the shortest. */
function unevenness(stamps: readonly (Stamp | undefined)[]): number {
  const all = stamps.flatMap((stamp) => (stamp ? Math.floor(stamp.clock / DAY) : []));
  const days = Float64Array.from(new Set(all)).sort();
  const steps = days.subarray(1).map((day, i) => day - days[i]);
  return steps.sort()[steps.length - 1] / steps[0];
}

function likelyFormats(table: Table, { columns, name }: DateColumn): Format[] {
  if (columns.length === 1 && table.kind(columns[0]) === 'number') {
    const cells = table.sample(columns[0]);
    const early = isNamed(name, 'year') ? namedFormat('YYYY') : undefined;
    const format = guessNumericFormat(cells, table.heading.from1904) ?? early;
    if (format) return [format];
    if (!cells.every((cell) => /^\d\d?\.\d{4}$/.test(cell))) {
      throw new InputError(
        `The numbers in ${quoted(name)}, such as ${cells[0]}, are not plainly dates. Give ` +
          '--date-format (such as excel, unix, YYYY or YYMMDD), or --date none to take the rows as they come.',
      );
    }
  }
  return [textFormat('dmy'), textFormat('mdy')];
}

/** A format by its name, or by any pattern that shows the order of day, month and year. */
function namedFormat(pattern: string): Format {
  const numeric = numericFormats().find(({ name }) => name.toLowerCase() === pattern.toLowerCase());
  // YYYYMMDD is left to the reader of text, which also takes a time after it.
  if (numeric && numeric.name !== 'YYYYMMDD') return { ...numeric, description: undefined };
  const letters = pattern
    .toLowerCase()
    .replace(/^day-?first$/, 'dmy')
    .replace(/^month-?first$/, 'mdy')
    .replace(/[t ]%?[hi].*/, '')
    .replace(/%b/, 'm')
    .replace(/[^a-z]/g, '')
    .replace(/(.)\1+/g, '$1');
  if (letters === 'ym' || letters === 'my') return textFormat('dmy');
  if (Object.hasOwn(ORDERS, letters)) return textFormat(letters as Order);
  throw new InputError(
    `Unknown --date-format ${quoted(pattern)}. Give a pattern such as DD/MM/YYYY, MM/DD/YYYY or ` +
      'YYMMDD, or one of excel, unix, unix-ms, unix-us and unix-ns.',
  );
}
