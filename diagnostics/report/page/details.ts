import { ABSENT, list, number } from '../wording.js';
import { facts, subheading, table, type Cell } from './blocks.js';
import type { Block } from './chapter.js';

type Fields = Record<string, unknown>;

const MOST_LISTED = 20;

/** Any plain JSON: values side by side, a table for a list of records, a heading for a record. */
export function detailBlocks(details: Fields, owner = ''): Block[] {
  const entries = Object.entries(details).filter(([, value]) => value !== undefined);
  const plain = entries.filter(([, value]) => !isRecord(value) && !isTable(value));
  const nested = entries.flatMap(([key, value]) => {
    const title = owner ? `${owner}: ${spaced(key)}` : spaced(key);
    if (isTable(value)) return [subheading(title), tableOf(value)];
    return isRecord(value) ? detailBlocks(value, title) : [];
  });
  if (plain.length === 0) return nested;
  const values = facts(plain.map(([key, value]) => [spaced(key), textOf(value)]));
  return [owner !== '' && subheading(owner), values, ...nested];
}

function tableOf(records: Fields[]): Block {
  const keys = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const cellOf = (value: unknown): Cell =>
    typeof value === 'number' || value === null || value === undefined ? value : textOf(value);
  return table(
    keys.map(spaced),
    records.map((record) => keys.map((key) => cellOf(record[key]))),
  );
}

function textOf(value: unknown): string {
  if (typeof value === 'number') return number(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (isList(value)) return list(Array.from(value, textOf), MOST_LISTED) || ABSENT;
  if (!isRecord(value)) return String(value ?? ABSENT);
  return Object.entries(value)
    .map(([key, field]) => `${spaced(key)} ${textOf(field)}`)
    .join(', ');
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !isList(value);
}

function isTable(value: unknown): value is Fields[] {
  return Array.isArray(value) && value.length > 0 && value.every(isRecord);
}

function spaced(camelCase: string): string {
  return camelCase
    .replace(/(?<=[a-z])[A-Z]|(?<=[A-Z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/\b(aic|bic|ess|smc)\b/g, (acronym) => acronym.toUpperCase());
}
