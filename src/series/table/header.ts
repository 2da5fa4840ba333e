import { commonKind, isDatum, kindOf, type Kind } from '../cells/kinds.js';
import { decimalEvidence, isMissing, parseNumber } from '../cells/numbers.js';
import { isYear, whole } from '../cells/periods.js';
import { isNamed, isTimeName } from '../names.js';

type Row = readonly string[];

export interface Header {
  /** One for each column, and empty where the file gives none. */
  names: string[];
  /** The other rows above the data, which may name the columns too. */
  aliases?: Row[];
  /** Which row holds the names, if one does. */
  row?: number;
  /** The first row of data. */
  start: number;
  /** How many of the rows just above it hold only numbers, and were judged to be codes. */
  coded?: number;
}

/** The kinds of the columns are judged on the last rows given, which are past any titles. */
const JUDGED_ROWS = 16;

/** The score of a row that is the header only if no other can be. */
const LAST_RESORT = 0.5;

const UNIT =
  /^[([].*[)\]]$|^(?:%|units?|in \w+|usd|eur|gbp|percent|[ymd]{2,4}\W[ymd]{2}\W[ymd]{2,4})$/i;

/** The label of a row that tells something about each series, and is neither its name nor data. */
const FACT =
  /:$|^(?:cdid|factors|stand vom)$|(?:\b|_|pre)(?:units?|einheit|transform|t?code|source|quelle|release|updated?|notes?|comment|kommentar|decimals|dezimalstellen|format|[ck]ategor(?:y|ie)|dimension|frequency)(?:\b|_)/i;

/** Not 0, at which a series may well start, nor 999, which may stand for a missing value. */
const CODE = /^(?!0+$|99+$)\d{1,12}$/;

/** Finds the column names among a file's first rows, which may begin with titles and details. */
export function findHeader(head: readonly Row[], comment?: Row, keepsCodes = false): Header {
  const header = findNames(head, comment);
  // A dash for the units may come between the names and the codes.
  const from = header.start + Number(head[header.start]?.every(isMissing) ?? false);
  const rows = head.slice(from, endOfData(head));
  const coded = keepsCodes ? 0 : rows.findIndex((row, i) => !isCodeRow(row, rows.slice(i + 1)));
  return coded > 0 ? { ...header, start: from + coded, coded } : header;
}

function findNames(head: readonly Row[], comment?: Row): Header {
  const across = findPeriodsRow(head);
  if (across >= 0) return { names: [...head[across]], row: across, start: across + 1 };
  const rows = head.slice(0, endOfData(head));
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
  const key = Math.max(0, kinds.indexOf('date'));
  const dated =
    kinds[key] === 'date' ||
    rows[row][0] === '' ||
    isTimeName(rows[row][0]) ||
    startsWithYears(body);
  const isFact = (other: Row) =>
    dated && width > 1 && holdsData(kinds[key]) && isFactRow(other[key] ?? '', other);
  while (start < above.length && (isSubheading(rows[start]) || isFact(rows[start]))) start++;
  while (!kinds.includes('date') && isDigitsRow(rows[start], rows.slice(start + 1))) start++;
  const headings = rows.slice(0, start).filter((other) => other.length === rows[row].length);
  const names = withRowNames(distinct(rows[row], headings), body, kinds);
  return { names, aliases: headings.filter((other) => other.length === names.length), row, start };
}

/** The date in a column's name, such as `2015`, `2015 [YR2015]` or `2015Q3`, if it is one. */
export function periodIn(name: string): string | undefined {
  const text = whole(name).replace(/ \[YR\w+\]$|^(?:[XYF]|YR)(?=\d{4})/, '');
  const packed = isYear(text.slice(0, 4)) && /^\d{4}(?:0[1-9]|1[0-2])?$/.test(text);
  return packed || kindOf(text) === 'date' ? text : undefined;
}

/** The columns that are named for periods, if these make up a run of time and not a row of data. */
export function periodColumns(names: Row): number[] {
  const periods = names.map(periodIn);
  const columns = [...names.keys()].filter((j) => periods[j] !== undefined);
  const years = columns.map((j) => Number(periods[j])).filter((year) => year < 10_000);
  const steps = years.slice(1).map((year, i) => year - years[i]);
  const steady = steps.every((step) =>
    years.length > 5 ? step * steps[0] > 0 : step === steps[0],
  );
  const plain = names.every((name, j) => periods[j] !== undefined || !isDatum(name));
  const distinct = new Set(columns.map((j) => periods[j])).size === columns.length;
  return columns.length >= 3 && steady && plain && distinct ? columns : [];
}

/** A header of periods looks like the first row of data, but has no names above it or dates below. */
function findPeriodsRow(rows: readonly Row[]): number {
  const row = rows.findIndex((cells) => cells.filter((x) => isDatum(x) || periodIn(x)).length >= 3);
  const columns = row < 0 || row === rows.length - 1 ? [] : periodColumns(rows[row]);
  const named = new Set(columns.map((j) => rows[row - 1]?.[j] ?? '')).size === columns.length;
  return named || columns.some((j) => kindOf(rows[row + 1][j] ?? '') === 'date') ? -1 : row;
}

/** Where words first follow a few rows of data, as remarks or a second table do. */
function endOfData(rows: readonly Row[]): number {
  let run = 0;
  const end = rows.findIndex((row) => {
    if (run >= 3) return !row.some(isDatum) && !row.every(isMissing);
    run = isDatum(row[0]) && row.slice(1).some(isDatum) ? run + 1 : 0;
    return false;
  });
  return end < 0 ? rows.length : end;
}

/** A label in place of the date, beside words, dates or whole-number codes. */
function isFactRow(label: string, cells: Row): boolean {
  if (FACT.test(label)) return true;
  return (
    !/\d/.test(label) && cells.every((cell) => kindOf(cell) !== 'number' || /^\d+$/.test(cell))
  );
}

/**
 * Where no date tells it from data: single digits, beside a label that no row below has the like
 * of, or with one that lies over half their range from its column's fractions.
 */
function isDigitsRow(row: Row = [], below: readonly Row[]): boolean {
  const digits = row.filter((cell) => /^\d$/.test(cell));
  const isLabelled = (cells: Row) => cells.some((cell) => FACT.test(cell));
  if (below.length < JUDGED_ROWS || digits.length < row.filter(isDatum).length) return false;
  if (row.length > 1 && digits.length > 0 && isLabelled(row)) return !below.some(isLabelled);
  if (digits.length < Math.max(2, row.length)) return false;
  return row.some((cell, j) => {
    const fractions = below.map((other) => Number(other[j])).filter((x) => x % 1);
    const [low, high] = [Math.min(...fractions), Math.max(...fractions)];
    return (
      2 * fractions.length > below.length && 2 * Math.max(low - +cell, +cell - high) > high - low
    );
  });
}

/**
 * Whole numbers such as series ids, each far from its column: by three of the largest steps between
 * its fractions, or by ten times the range of its whole numbers.
 */
function isCodeRow(row: Row, below: readonly Row[]): boolean {
  if (below.length < JUDGED_ROWS || !row.some(isDatum)) return false;
  return row.every((cell, j) => {
    // A date or a label of its own makes it a row of data.
    if (kindOf(cell) !== 'number') return !isDatum(cell) && cell === (below[0][j] ?? '');
    const cells = below.map((other) => other[j] ?? '');
    const { decimal = 'point' } = decimalEvidence(cells.slice(0, JUDGED_ROWS));
    const code = parseNumber(cell, decimal);
    if (!CODE.test(String(code))) return false;
    const all = cells.map((other) => parseNumber(other, decimal)).filter(Number.isFinite);
    const areFractions = 2 * all.filter((x) => x % 1).length > all.length;
    // More codes may follow this one.
    const values = areFractions ? all.slice(all.findIndex((x) => x % 1)) : all;
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const gap = Math.max(low - code, code - high);
    if (!areFractions) return high > low && gap > 10 * (high - low);
    const step = Math.max(...values.slice(1).map((x, i) => Math.abs(x - values[i])));
    return step > 0 && all.length - values.length < 3 && gap > 3 * step;
  });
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
  const key = Math.max(0, kinds.indexOf('date'));
  const isFact = holdsData(kinds[key]) && FACT.test(row[key] ?? '');
  if (isFact && !row.some((cell) => isNamed(cell, 'date', 'year'))) return LAST_RESORT;
  // A name over the dates outweighs one more name, and an unnamed index breaks a tie.
  const bonus = (namesTheDates(row, kinds) ? 1.5 : 0) + (row[0] === '' ? 0.25 : 0);
  // Spaces split a title into more words than there are columns.
  const excess = names.length > kinds.length + 1 && bonus === 0 ? 1.25 : 0;
  return Math.min(new Set(names).size, kinds.length) + bonus - excess;
}

function canBeHeader(row: Row, names: Row, kinds: readonly Kind[]): boolean {
  if (kinds.some((kind, j) => kind === 'date' && kindOf(row[j] ?? '') === 'date')) return false;
  const used = kinds.filter((kind) => kind !== 'missing').length;
  // A spreadsheet may name only the values, and not the parts of the date before them.
  const namesLast = row.length === kinds.length && row[0] === '' && row.at(-1) !== '' && used <= 4;
  if (2 * names.length < used && !namesLast) return false;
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
  const dated = kinds[0] === 'date' || startsWithYears(body);
  return counts || (dated && !isTimeName(names[0])) ? ['', ...names] : names;
}

/** Whether the first cells are years, or such dates as 201508. */
function startsWithYears(body: readonly Row[]): boolean {
  return body.every(([cell]) => isYear(cell.slice(0, 4)) && /^(?:\d\d){2,4}$/.test(cell));
}

function commonest(values: readonly number[]): number {
  const count = (value: number) => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (count(value) > count(best) ? value : best));
}
