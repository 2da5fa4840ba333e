import { commonKind, isDatum, kindOf, type Kind } from '../cells/kinds.js';
import { isMissing } from '../cells/numbers.js';
import { isNamed, isTimeName } from '../names.js';

type Row = readonly string[];

export interface Header {
  /** One for each column, and empty where the file gives none. */
  names: string[];
  /** Which row holds the names, if one does. */
  row?: number;
  /** The first row of data. */
  start: number;
}

/** The kinds of the columns are judged on the last rows given, which are past any titles. */
const JUDGED_ROWS = 16;

/** The score of a row that is the header only if no other can be. */
const LAST_RESORT = 0.5;

const UNIT =
  /^[([].*[)\]]$|^(?:%|units?|in \w+|usd|eur|gbp|percent|[ymd]{2,4}\W[ymd]{2}\W[ymd]{2,4})$/i;

/** Finds the column names among a file's first rows, which may begin with titles and details. */
export function findHeader(rows: readonly Row[], comment?: Row): Header {
  const body = rows.slice(Math.max(rows.length >> 1, rows.length - JUDGED_ROWS));
  const width = commonest(body.map((row) => row.length));
  const kinds = Array.from({ length: width }, (_, j) =>
    commonKind(body.map((row) => row[j] ?? '')),
  );
  if (isNumbering(rows[0], body)) return { names: [...rows[0]], row: 0, start: 1 };

  const fits = (i: number) => i >= rows.length || isDataRow(rows[i], kinds);
  const firstFit = rows.findIndex((row, i) => fits(i) && (fits(i + 1) || isFull(row, kinds)));
  const above = rows.slice(0, firstFit < 0 ? 1 : firstFit);
  const scores = above.map((row) => headerScore(row, kinds));
  const best = Math.max(0, ...scores);
  if (best === 0) {
    const named = comment?.length === width && headerScore(comment, kinds) > 0;
    const start = above.findIndex((row) => row.some(isDatum) && row.length === width);
    return {
      names: named ? [...comment] : kinds.map(() => ''),
      start: start < 0 ? above.length : start,
    };
  }
  // Under one column's name, more text is a bad value. Elsewhere the names are nearest the data.
  const row = width === 1 && best > 1 ? scores.indexOf(best) : scores.lastIndexOf(best);
  let start = row + 1;
  while (start < above.length && isSubheading(rows[start])) start++;
  const headings = above.slice(0, start).filter((other) => other.length === rows[row].length);
  return { names: withRowNames(distinct(rows[row], headings), body, kinds), row, start };
}

const holdsData = (kind: Kind): boolean => kind !== 'text' && kind !== 'missing';

function isDataRow(row: Row, kinds: readonly Kind[]): boolean {
  const found = kinds.flatMap((kind, j) => (holdsData(kind) ? [kindOf(row[j] ?? '')] : []));
  if (found.includes('text')) return false;
  return found.some(holdsData) || (row.length === kinds.length && row.every(isMissing));
}

function isFull(row: Row, kinds: readonly Kind[]): boolean {
  return kinds.every((kind, j) => !holdsData(kind) || kindOf(row[j] ?? '') === kind);
}

/** How well a row would do as the header: a point for each distinct name, and 0 for not at all. */
function headerScore(row: Row, kinds: readonly Kind[]): number {
  // Brackets usually hold units, but databases put them round names.
  if (row.length === kinds.length && row.every((cell) => /^\[.+\]$/.test(cell))) return LAST_RESORT;
  const names = row.filter((cell) => cell !== '' && !UNIT.test(cell));
  if (!canBeHeader(row, names, kinds)) return 0;
  if (kinds.length === 1) return loneNameScore(row[0]);
  // Some exports put a row of tickers between the names and the data.
  if (kinds[0] === 'date' && isNamed(row[0], 'symbol')) return LAST_RESORT;
  // A name over the dates outweighs one more name, and an unnamed index breaks a tie.
  const bonus = (namesTheDates(row, kinds) ? 1.5 : 0) + (row[0] === '' ? 0.25 : 0);
  return Math.min(new Set(names).size, kinds.length) + bonus;
}

function canBeHeader(row: Row, names: Row, kinds: readonly Kind[]): boolean {
  if (kinds.some((kind, j) => kind === 'date' && kindOf(row[j] ?? '') === 'date')) return false;
  const used = kinds.filter((kind) => kind !== 'missing').length;
  if (2 * names.length < used) return false;
  // One cell at the left is a title, unless it is the one name of an R table with row names.
  const alone = used > 1 && names.length === 1 && row[0] !== '';
  if (alone && (row.length > 1 || /[\s=]/.test(row[0]))) return false;
  // Numbers can be names, such as tickers or maturities, but only beside a name for the dates.
  const words = names.filter((cell) => !isDatum(cell));
  return 2 * words.length > names.length || namesTheDates(row, kinds);
}

function namesTheDates(row: Row, kinds: readonly Kind[]): boolean {
  return kinds.some((kind, j) => holdsData(kind) && isTimeName(row[j] ?? ''));
}

/** Above a lone column, one word is likelier the name than a phrase, or than "about 1.5". */
function loneNameScore(cell: string): number {
  if (/\d[.,]\d|^sep=/i.test(cell)) return LAST_RESORT;
  return /[\s:]/.test(cell) ? 1 : 2;
}

/** A row of units or codes between the names and the data. */
function isSubheading(row: Row): boolean {
  return row.length > 1 ? !row.some(isDatum) : UNIT.test(row[0]);
}

/** pandas numbers the columns that have no names: `,0,1` or `0,1,2`. */
function isNumbering(row: Row, body: readonly Row[]): boolean {
  const indexed = row[0] === '';
  const numbered = row.slice(indexed ? 1 : 0).every((cell, j) => cell === String(j));
  if (!numbered || row.length < 2) return false;
  return indexed || body.some((other) => !/^\d+$/.test(other[0]));
}

/** Tells repeated names apart by the headings above or below them, as in "Close SPY". */
function distinct(names: Row, headings: readonly Row[]): string[] {
  if (headings.length === 1) return [...names];
  return names.map((name, j) => {
    if (name === '' || names.indexOf(name) === names.lastIndexOf(name)) return name;
    return headings.flatMap((heading) => heading[j] || []).join(' ');
  });
}

/** R's write.table gives no name to its first column, the row names. */
function withRowNames(names: string[], body: readonly Row[], kinds: readonly Kind[]): string[] {
  if (names.length !== kinds.length - 1 || kinds.at(-1) === 'missing') return names;
  const counts = body.every((row, i) => +row[0] === +body[0][0] + i);
  return counts || (kinds[0] === 'date' && !isTimeName(names[0])) ? ['', ...names] : names;
}

function commonest(values: readonly number[]): number {
  const count = (value: number) => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (count(value) > count(best) ? value : best));
}
