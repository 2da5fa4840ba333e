import { isDatum, kindOf } from '../cells/kinds.js';
import { counted } from '../wording.js';
import type { Table } from './table.js';

export const MOST_FOOTER_ROWS = 30;

const TOTAL =
  /^(?:(?:grand )?totals?|totale|totaal|sum|summe|gesamt|average|mean|合計|合计|итого):?$/i;

/** A lone word under a column of numbers may be a bad value, so a remark must read as one. */
const REMARK = /^(?!\d)(?:\D+:|.*©|.*?(?:\p{L}{2}[^\p{L}\d]+\p{L}*){2})/u;

/** Whether a row is a total or a remark. In a `labelled` table every row starts with text. */
export function isFooter(row: readonly string[], labelled = false): boolean {
  if (row.some((cell) => kindOf(cell) === 'date')) return false;
  if (TOTAL.test(row.find((cell) => cell !== '') ?? '')) return true;
  if (kindOf(row[0]) !== 'text' || (labelled && row.some(isDatum))) return false;
  return REMARK.test(row[0].slice(0, 200));
}

export function withoutFooter(table: Table): Table {
  const labelled = table.kind(0) === 'text';
  const fewest = Math.max(1, table.rows - MOST_FOOTER_ROWS);
  let rows = table.rows;
  while (rows > fewest && isFooter(table.cells(rows - 1), labelled)) rows--;
  if (rows === table.rows) return table;
  table.notes.push(footerNote(table.rows - rows, table.line(rows)));
  return table.firstRows(rows);
}

export function footerNote(count: number, line: number): string {
  return `Skipped ${counted(count, 'row')} of totals or remarks below the data, from row ${line}.`;
}
