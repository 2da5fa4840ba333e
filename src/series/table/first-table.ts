import { isDatum, kindOf } from '../cells/kinds.js';
import { isYear } from '../cells/periods.js';
import { rowsOf } from '../files/block.js';
import { isTimeName } from '../names.js';
import { counted } from '../wording.js';
import { matchColumns } from './columns.js';
import { symbolColumns } from './symbols.js';
import { Table } from './table.js';

/** The first rows say what the first table's columns hold. */
const JUDGED_ROWS = 3;

/**
 * The first of a file's tables. Another starts under a heading of its own, or where the dates start
 * again below a gap. A header that is only repeated, as on each page of a listing, is left out.
 */
export function firstTable(table: Table, by?: string): Table {
  if (table.rows < JUDGED_ROWS) return table;
  const top = table.firstRows(JUDGED_ROWS);
  const data = top.columns.filter((j) => top.kind(j) === 'number' || top.kind(j) === 'date');
  if (data.length === 0) return table;
  const dated =
    isDated(top, data[0]) || (top.names[data[0]] === '' && /^\d{4,8}$/.test(top.cell(0, data[0])));
  const startsAgain = restartTest(table, top, data[0], by);
  const isHeader = (row: number) => table.names.every((name, j) => table.cell(row, j) === name);
  const isWords = (row: number, gap: boolean) => {
    const cell = table.cell(row, data[0]);
    if (cell === table.names[data[0]] && isHeader(row)) return true;
    return !((!gap && isNumeral(cell)) || isDatum(cell) || table.cells(row).some(isDatum));
  };
  const namesColumns = (row: number) =>
    isHeader(row) || data.some((j) => j > 0 && kindOf(table.cell(row, j)) === 'text');

  const spacing = table.line(1) - table.line(0);
  const repeats = new Set<number>();
  let end = 1;
  for (let above = table.line(0); end < table.rows; end++) {
    const line = table.line(end);
    const gap = line - above > spacing;
    above = line;
    const key = table.cell(end, data[0]);
    if (!gap && isNumeral(key) && key !== table.names[data[0]]) continue;
    let next = end;
    while (next < table.rows && isWords(next, gap)) next++;
    if (next === end && !gap) continue;
    if (next < table.rows) {
      const words = Array.from({ length: next - end }, (_, i) => end + i);
      const headed = words.some(gap ? namesColumns : isHeader);
      // Without dates, nothing shows that rows below a gap and a header carry on from those above.
      if ((dated ? startsAgain(next) : gap && headed) || (headed && !words.every(isHeader))) break;
      if (headed) for (const row of words) repeats.add(row);
    }
    end = Math.max(end, next - 1);
    above = table.line(end);
  }

  if (end < table.rows) {
    table.notes.push(
      `The file has a second table from row ${table.line(end)}. Only the first was read.`,
    );
  }
  if (repeats.size === 0) return end < table.rows ? table.firstRows(end) : table;
  table.notes.push(`Skipped ${counted(repeats.size, 'repeat')} of the header.`);
  const kept = [...Array(end).keys()].filter((row) => !repeats.has(row));
  return new Table(table.heading, [rowsOf(table, kept.length, (row) => kept[row])]);
}

const isNumeral = (cell: string): boolean => /^-?\d/.test(cell);

function isDated(table: Table, column: number): boolean {
  return table.kind(column) === 'date' || isTimeName(table.names[column]);
}

/** Whether a row and the next have the dates and symbols of the first two, or another kind of date. */
function restartTest(table: Table, top: Table, key: number, by?: string): (row: number) => boolean {
  const columns = [key, ...top.columns.filter((j) => isDated(top, j)), ...symbolColumns(top)];
  if (by !== undefined) columns.push(...matchColumns(top, by));
  const label = (row: number) => columns.map((j) => table.cell(row, j)).join();
  return (row) => {
    if (label(0) === label(1)) return false;
    if (isYear(table.cell(row, key)) && top.cell(0, key).length > 4) return true;
    return label(row) === label(0) && (row + 1 === table.rows || label(row + 1) === label(1));
  };
}
