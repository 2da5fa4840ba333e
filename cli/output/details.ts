import { figure, table, type Cell } from './table.js';

/** A model's own results: scalars on one line, and a table for each record or list of records. */
export function detailLines(details: Record<string, unknown>): string[] {
  const entries = Object.entries(details);
  const scalars = entries.filter(([, value]) => !isNested(value));
  const tables = entries.flatMap(([key, value]) => (isNested(value) ? nested(key, value) : []));
  const line = scalars.map(([key, value]) => `${words(key)} ${inline(value)}`).join(', ');
  return [...tables, ...(line ? ['', `${capitalised(line)}.`] : [])];
}

function nested(key: string, value: object): string[] {
  const records = (Array.isArray(value) ? value : [value]) as Record<string, unknown>[];
  const header = [...new Set(records.flatMap(Object.keys))];
  const rows = records.map((record) => header.map((field) => cell(record[field])));
  return ['', capitalised(words(key)), ...table(header.map(words), rows)];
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
