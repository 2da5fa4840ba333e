// The numbers of a series' rows, and what becomes of the rows that lack one.
import { InputError } from '../errors.js';
import { asWritten, findCodes } from './missing-codes.js';
import type { ReadOptions } from './options.js';
import type { NumberColumn } from './table/number-column.js';
import type { Table } from './table/table.js';
import type { Target } from './target.js';
import { allRows, withoutGaps, type OrderedRows } from './timeline.js';
import { counted, listed, quoted } from './wording.js';

/**
 * The rows that have a number in every column. `readers` begin with the target's and end with `exog`.
 * It gives their positions among the rows read as `kept`, the target's values as `raw`, the other columns
 * as `extras`, and the numbers that were found to mean "missing" as `codes`.
 */
export function completeRows(
  table: Table,
  target: Target,
  readers: readonly NumberColumn[],
  { rows, undated }: OrderedRows,
  { exog = [], missing }: ReadOptions,
) {
  const columns = readers.map((reader) => readColumn(table, reader, rows));
  const codes = columns.map((values) => (missing?.includes('none') ? [] : dropCodes(values)));
  const notes = codes.flatMap((found, j) =>
    found.length > 0 ? codesNote(found, readers[j].name) : [],
  );
  const kept = columns.reduce(withoutGaps, allRows(rows.length));
  const future = futureOf(columns, exog, (kept.at(-1) ?? Infinity) + 1);
  const ahead = Math.max(0, ...Object.values(future).map(({ length }) => length));

  const dropped = (undated?.count ?? 0) + rows.length - kept.length - ahead;
  if (dropped > 0) {
    const gaps = readers.filter((_, j) =>
      columns[j].subarray(0, rows.length - ahead).some(Number.isNaN),
    );
    const names = [...(undated ? [undated] : []), ...gaps].map(({ name }) => quoted(name));
    const where = [...new Set(names)].join(' or ');
    if (kept.length === 0)
      throw new InputError(
        `Every row has a missing value in ${where}. Choose other columns or rows.`,
      );
    notes.push(`Dropped ${counted(dropped, 'row')} with a missing value in ${where}.`);
  }
  if (ahead > 0) {
    notes.push(
      `${quoted(target.name)} ends ${counted(ahead, 'row')} before ${listed(Object.keys(future).map(quoted))}. ` +
        'A forecast takes those rows as the future regressors.',
    );
  }

  const extras = columns.map((values) =>
    kept.length === rows.length
      ? values
      : new Float64Array(kept.length).map((_, i) => values[kept[i]]),
  );
  const own = extras.splice(0, target.columns.length);
  const raw = target.values(own, (i) => table.line(rows[kept[i]], target.columns[0]));
  return { kept, raw, extras, future: ahead > 0 ? future : undefined, codes: codes.flat(), notes };
}

/** NaN for what is missing. */
function readColumn(table: Table, reader: NumberColumn, rows: Int32Array): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = reader.readFinite(table, rows[i]);
  return values;
}

/** Puts NaN in place of codes such as -999, and returns them as they were written. */
function dropCodes(values: Float64Array): number[] {
  const codes = findCodes(values);
  if (codes.length > 0) values.set(values.map((x) => (codes.includes(x) ? NaN : x)));
  return codes.map(asWritten);
}

function codesNote(codes: readonly number[], name: string): string {
  return (
    `Took ${listed(codes.map(String))} in ${quoted(name)} to mean "missing", as it is far from all ` +
    'other values. To keep it, give --missing none.'
  );
}

/** Each regressor's values from row `from` up to its first gap, if the series has none there. */
function futureOf(columns: readonly Float64Array[], exog: readonly string[], from: number) {
  const known = exog.flatMap((name, j) => {
    const values = [...columns[columns.length - exog.length + j].subarray(from), NaN];
    const count = values.findIndex(Number.isNaN);
    return count > 0 ? [[name, values.slice(0, count)] as const] : [];
  });
  return Object.fromEntries(columns[0].subarray(from).every(Number.isNaN) ? known : []);
}
