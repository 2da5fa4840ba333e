import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, readSeries } from 'breakwise';
import { expect } from 'vitest';
import { scratch } from '../../support/cli.js';

/** The path of a file with this content, whose name says nothing of its format. */
export function file(content) {
  const path = join(scratch(), 'input');
  writeFileSync(path, content);
  return path;
}

/** Reads content as a series, with plain arrays for its values. */
export async function read(content, options) {
  const series = await readSeries(file(content), options);
  return { ...series, values: [...series.values] };
}

/** The message of the InputError that a promise must be rejected with. */
export async function refusal(promise) {
  const outcome = await promise.catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return outcome.message;
}

export const lines = (...rows) => `${rows.flat().join('\n')}\n`;

export const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));

export const isoDay = (i) => new Date(Date.UTC(2000, 0, 1 + i)).toISOString().slice(0, 10);
