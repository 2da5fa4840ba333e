import { figure, recordTable, type Cell, type Row } from './table.js';

/** A list that lies within a record, and is longer than this, is left to --json. */
const LONGEST_INNER_LIST = 8;

/** A model's own results: a table for each list of records, and the scalars on one line. */
export function detailBlocks(details: object, within = ''): string[][] {
  const entries = Object.entries(details).filter(
    ([, value]) => value !== undefined && value !== null,
  );
  const scalars = entries.filter(([, value]) => !isNested(value));
  const line = scalars.map(([key, value]) => `${words(key)} ${inline(value)}`).join(', ');
  const nested = entries.flatMap(([key, value]) => {
    if (!isNested(value)) return [];
    const title = `${within} ${words(key)}`.trim();
    if (!Array.isArray(value)) return detailBlocks(value, title);
    return within && value.length > LONGEST_INNER_LIST ? [] : [listLines(title, value)];
  });
  return [line ? [`${capitalised(within ? `${within}: ${line}` : line)}.`] : [], ...nested];
}

function listLines(title: string, records: Record<string, unknown>[]): string[] {
  const rowOf = (record: object): Row =>
    Object.entries(record).map(([key, value]) => [words(key), cell(value)]);
  return [capitalised(title), ...recordTable(records.map(rowOf))];
}

function isNested(value: unknown): value is object {
  if (Array.isArray(value)) return value.length > 0 && value.every(isNested);
  return typeof value === 'object' && value !== null;
}

function cell(value: unknown): Cell {
  return typeof value === 'number' || value === null || value === undefined ? value : inline(value);
}

function inline(value: unknown): string {
  if (typeof value === 'number') return figure(value);
  if (typeof value !== 'object' || value === null) return String(value ?? '-');
  if (Array.isArray(value)) return `(${value.map(inline).join(', ')})`;
  return Object.entries(value)
    .map(([key, field]) => `${words(key)} ${inline(field)}`)
    .join(', ');
}

function words(camelCase: string): string {
  return camelCase.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
