import { InputError, messageOf } from '../../errors.js';
import { looksLikeDate } from '../cells/dates.js';
import { blockOfValues, textOf, type Grid } from './block.js';
import { checkCells } from './limits.js';

type Fields = Record<string, unknown>;

interface Layout {
  names?: string[];
  rows: unknown[][];
}

/** Whether text starts as JSON does, and not as a header such as `[Date],[Close]`. */
export function looksLikeJson(start: string): boolean {
  return /^\s*(?:\{\s*["}]|\[\s*(?:[[\]{"\d-]|null|NaN))/.test(unwrapped(start));
}

/** The table in a JSON document, or in one document a line. */
export function jsonGrid(text: string): Grid {
  const layout = findTable(parse(unwrapped(text)), 0);
  if (!layout) {
    throw new InputError(
      'The JSON holds no table. Give an array of numbers, of rows or of records, or an object of columns.',
    );
  }
  // A null in a list of numbers is a missing value, not a blank row.
  const rows = layout.rows.map((row) => (row.length === 1 ? [row[0] ?? 'null'] : row));
  return { blocks: [blockOfValues(rows)], names: layout.names, rows: rows.length, notes: [] };
}

/** Without comment lines above it, or a code fence round it. */
function unwrapped(text: string): string {
  const body = text.replace(/^(?:\s*(?:\/\/|```).*)+/, '').trimEnd();
  return body.endsWith('```') ? body.slice(0, -3) : body;
}

function parse(text: string): unknown {
  // Python writes NaN and Infinity bare, which JSON does not allow.
  const strict = /NaN|Infinity/.test(text)
    ? text.replace(/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g, (all, bare) => (bare ? `"${all}"` : all))
    : text;
  try {
    const lineByLine = /^\s*[[{].*[\]}][ \t]*[\r\n]\s*[[{]/.test(strict);
    return JSON.parse(lineByLine ? `[${strict.trim().replace(/\s*[\r\n]\s*/g, ',')}]` : strict);
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ');
    throw new InputError(`The file is not valid JSON: ${cause}. Export it again.`);
  }
}

const isFields = (x: unknown): x is Fields =>
  typeof x === 'object' && x !== null && !Array.isArray(x);
const isScalar = (x: unknown): boolean => typeof x !== 'object' || x === null;
const isColumn = (x: unknown): x is unknown[] => Array.isArray(x) && x.every(isScalar);
const isRowKey = (key: string): boolean => /^-?\d+$/.test(key) || looksLikeDate(key);

function findTable(json: unknown, depth: number): Layout | undefined {
  if (Array.isArray(json)) return fromArray(json);
  if (!isFields(json) || depth > 3) return undefined;
  const table = fromSplit(json) ?? fromRowKeys(json) ?? fromColumns(json);
  if (table) return table;
  // A service's answer wraps its table in other fields.
  return Object.values(json)
    .flatMap((value) => findTable(value, depth + 1) ?? [])
    .sort((a, b) => b.rows.length - a.rows.length)[0];
}

function fromArray(items: unknown[]): Layout | undefined {
  if (items.every(isScalar)) return { names: ['y'], rows: items.map((item) => [item]) };
  if (items.every(Array.isArray)) return { rows: items };
  const records = items.map((item) => item ?? {});
  return records.every(isFields) ? fromRecords(records) : undefined;
}

function fromRecords(records: Fields[]): Required<Layout> {
  const keys = new Set<string>();
  for (const record of records) for (const key of Object.keys(record)) keys.add(key);
  const names = [...keys];
  checkCells(names.length * records.length);
  return { names, rows: records.map((record) => names.map((name) => record[name])) };
}

/** `{ columns, index, data }`, as pandas writes with orient="split". */
function fromSplit({ columns, index, data }: Fields): Layout | undefined {
  if (!isColumn(columns) || !Array.isArray(data) || !data.every(Array.isArray)) return undefined;
  const layout = { names: columns.map(textOf), rows: data };
  return isColumn(index) ? withIndex(index, layout) : layout;
}

/** `{ date: value }` or `{ date: record }`. */
function fromRowKeys(json: Fields): Layout | undefined {
  const keys = Object.keys(json);
  if (keys.length === 0 || !keys.every(isRowKey)) return undefined;
  const values = Object.values(json);
  const layout = values.some(Array.isArray) ? undefined : fromArray(values);
  return layout && withIndex(keys, layout);
}

/** `{ name: [values] }` or `{ name: { date: value } }`. */
function fromColumns(json: Fields): Layout | undefined {
  const fields = Object.entries(json).filter(([, value]) => !isScalar(value));
  if (fields.length === 0) return undefined;
  const names = fields.map(([name]) => name);
  const columns = fields.map(([, value]) => value);
  if (columns.every(isColumn)) {
    if (columns.some((column) => column.length !== columns[0].length)) {
      const lengths = columns.map((column, j) => `${names[j]} has ${column.length}`).join(', ');
      throw new InputError(
        `The JSON columns differ in length: ${lengths}. Fill the gaps with null.`,
      );
    }
    return { names, rows: columns[0].map((_, i) => columns.map((column) => column[i])) };
  }
  if (!columns.every(isFields)) return undefined;
  const keys = [...new Set(columns.flatMap((column) => Object.keys(column)))];
  if (!keys.every(isRowKey)) return undefined;
  checkCells(keys.length * names.length);
  return withIndex(keys, { names, rows: keys.map((key) => columns.map((column) => column[key])) });
}

function withIndex(index: readonly unknown[], { names = [], rows }: Layout): Layout {
  return { names: ['', ...names], rows: rows.map((row, i) => [index[i], ...row]) };
}
