import { InputError } from '../errors.js';
import { BAR_KEYS, type BarColumns, type RangeMeasure } from './options.js';
import { columnNames, columnsNamed, findColumn } from './table/columns.js';
import type { Table } from './table/table.js';
import { listed } from './wording.js';

/** What a series' values are made from: one column, or the prices of a daily bar. */
export interface Target {
  name: string;
  columns: number[];
  /** The values, from the numbers of `columns`. `line` says where one is, for an error. */
  values(numbers: readonly Float64Array[], line: (i: number) => number): Float64Array;
}

export function columnTarget(table: Table, column: number): Target {
  return { name: table.name(column), columns: [column], values: (numbers) => numbers[0] };
}

/** A day's variance from its range, by Parkinson (1980): ln(H/L)² / (4 ln 2). */
export function parkinson(bar: { high: number; low: number }): number {
  return Math.log(bar.high / bar.low) ** 2 / (4 * Math.LN2);
}

/** Likewise by Garman and Klass (1980): ½ ln(H/L)² − (2 ln 2 − 1) ln(C/O)². */
export function garmanKlass(bar: Record<'open' | 'high' | 'low' | 'close', number>): number {
  const [range, change] = [Math.log(bar.high / bar.low), Math.log(bar.close / bar.open)];
  return 0.5 * range ** 2 - (2 * Math.LN2 - 1) * change ** 2;
}

export function measureTarget(table: Table, measure: RangeMeasure, names: BarColumns): Target {
  const roles = BAR_KEYS.slice(0, measure === 'parkinson' ? 2 : 4);
  return {
    name: measure,
    columns: roles.map((role) => barColumn(table, role, measure, names[role])),
    values: (numbers, line) =>
      numbers[0].map((_, i) => {
        const [high, low, open = low, close = low] = numbers.map((column) => column[i]);
        const bar = { open, high, low, close };
        const variance = measure === 'parkinson' ? parkinson(bar) : garmanKlass(bar);
        if (low > 0 && high >= low && variance >= 0) return variance;
        const prices = roles.map((role, j) => `${role} ${numbers[j][i]}`).join(', ');
        throw new InputError(
          `Row ${line(i)} is not a possible bar: ${prices}. Prices must be above zero and lie from ` +
            'the low to the high. Correct or remove the row.',
        );
      }),
  };
}

function barColumn(
  table: Table,
  role: keyof BarColumns,
  measure: RangeMeasure,
  name?: string,
): number {
  if (name !== undefined) return findColumn(table, name, `--${role}`);
  const named = columnsNamed(table, role);
  // Some vendors call the close "Price".
  const found = named.length === 0 && role === 'close' ? columnsNamed(table, 'price') : named;
  if (found.length === 1) return found[0];
  throw new InputError(
    `--measure ${measure} needs one column of numbers named "${role}", and the file has ` +
      (found.length > 1
        ? `several: ${listed(columnNames(table, found))}.`
        : `none. Its columns are: ${listed(columnNames(table))}.`) +
      ` Name it with --${role}.`,
  );
}
