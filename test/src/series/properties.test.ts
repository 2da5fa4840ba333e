import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { InputError, readSeries } from 'breakwise';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { textDates } from '../../../src/series/cells/dates.js';
import { parseNumber } from '../../../src/series/cells/numbers.js';
import { cellsOf } from '../../../src/series/files/block.js';
import { Tokenizer } from '../../../src/series/files/tokenizer.js';
import { file, isoDay, range } from './support.js';

const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;

test('the tokenizer agrees with csv-parse, wherever the text is cut', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 é,;\t"\n\r.'), maxLength: 6 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 8 });
  const [separators, ends] = [fc.constantFrom(...',;\t'), fc.constantFrom('\n', '\r\n', '\r')];
  const filled = (rows) => rows.filter((row) => row.some((text) => text !== ''));
  const property = fc.property(
    table,
    separators,
    ends,
    fc.integer({ min: 1, max: 9 }),
    (rows, delimiter, end, size) => {
      const write = (text) =>
        /["\r\n]/.test(text) || text.includes(delimiter) ? quote(text) : text;
      const text = rows.map((row) => row.map(write).join(delimiter)).join(end);
      const tokenizer = new Tokenizer(delimiter);
      const blocks = range(Math.ceil(text.length / size), (i) =>
        tokenizer.push(text.slice(i * size, (i + 1) * size)),
      );
      const ours = [...blocks, tokenizer.push('', true)].flatMap((block) =>
        range(block.rows, (row) => cellsOf(block, row)),
      );
      const theirs = parse(text, { delimiter, record_delimiter: end, relax_column_count: true });
      expect(filled(ours)).toEqual(filled(theirs.map((row) => row.map((x) => x.trim()))));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 400 });
});

const DATE_STYLES = {
  iso: (y, m, d) => `${y}-${m}-${d}`,
  packed: (y, m, d) => `${y}${m}${d}`,
  dotted: (y, m, d) => `${d}.${m}.${y}`,
  american: (y, m, d) => `${+m}/${+d}/${y}`,
  zoned: (y, m, d) => `${y}-${m}-${d}T23:00:00-08:00`,
  unix: (y, m, d) => String(Date.UTC(y, m - 1, d) / 1000),
  serial: (y, m, d) => String(Date.UTC(y, m - 1, d) / 86_400_000 + 25_569),
};

const NUMBER_STYLES = {
  plain: String,
  exponent: (x) => x.toExponential().toUpperCase(),
  comma: (x) => String(x).replace('.', ','),
  ...Object.fromEntries(
    ['en-US', 'de-DE', 'fr-FR', 'de-CH'].map((locale) => {
      return [locale, new Intl.NumberFormat(locale, { maximumFractionDigits: 6 }).format];
    }),
  ),
};

const styles = fc.record({
  date: fc.constantFrom(...Object.keys(DATE_STYLES)),
  number: fc.constantFrom(...Object.keys(NUMBER_STYLES)),
  separator: fc.constantFrom(',', ';', '\t', '|'),
  end: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le'),
  header: fc.constantFrom(['date', 'rv'], ['DATUM', 'Schluß'], ['Fecha', 'Último valor']),
  title: fc.constantFrom([], ['Daily values, 2024'], ['Source: a bank', '']),
  ...Object.fromEntries(
    ['mark', 'quoted', 'newestFirst', 'swapped', 'index', 'gaps', 'gzip'].map((key) => [
      key,
      fc.boolean(),
    ]),
  ),
});

function saved(dates, values, style) {
  let rows = dates.map((date, i) => [
    DATE_STYLES[style.date](...date.split('-')),
    NUMBER_STYLES[style.number](values[i]),
  ]);
  rows = [style.header, ...(style.newestFirst ? rows.reverse() : rows)];
  if (style.swapped) rows = rows.map((row) => row.toReversed());
  if (style.index) rows = rows.map((row, i) => [i === 0 ? '' : String(i), ...row]);
  if (style.gaps)
    rows = rows.flatMap((row, i) => (i % 3 === 1 ? [[], [...row, '']] : [[...row, '']]));
  const write = (cell) => (style.quoted || cell.includes(style.separator) ? quote(cell) : cell);
  const text = [...style.title, ...rows.map((row) => row.map(write).join(style.separator))].join(
    style.end,
  );
  const bytes = iconv.encode(text, style.encoding, {
    addBOM: style.mark || style.encoding === 'utf-32le',
  });
  return style.gzip ? gzipSync(bytes) : bytes;
}

test('a series saved in any style reads back exactly, or the reader asks', async () => {
  const path = file('');
  const values = fc.array(
    fc.integer({ min: -1e9, max: 1e9 }).map((x) => x / 1e4),
    { minLength: 3, maxLength: 9 },
  );
  let asked = 0;
  const property = fc.asyncProperty(values, fc.nat(9000), styles, async (numbers, start, style) => {
    const dates = numbers.map((_, i) => isoDay(start + 3 * i));
    writeFileSync(path, saved(dates, numbers, style));
    const series = await readSeries(path).catch((error) => error);
    if (series instanceof InputError && /day-first|decimals or thousands/.test(series.message))
      asked++;
    else expect(series).toMatchObject({ values: Float64Array.from(numbers), dates });
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
  expect(asked).toBeLessThan(30);
});

test('any text gives a series of finite values or an InputError', async () => {
  const path = file('');
  const pieces = [
    ...',;\t\n\n\n" #[]{}:',
    '1',
    '2.5',
    '1,5',
    'date',
    'NA',
    'y',
    '2020-01-02',
    '1/2/20',
    '9:30',
  ];
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: 'max' }),
    async (parts) => {
      writeFileSync(path, parts.join(''));
      const outcome = await readSeries(path).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else expect(outcome.values.length > 0 && outcome.values.every(Number.isFinite)).toBe(true);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 500 });
});

test('the quick paths for decimals and dates agree with Number and Date', () => {
  const digits = fc.stringMatching(/^\d{1,9}\.\d{1,9}$/);
  const moments = fc.date({
    min: new Date('0001-01-01'),
    max: new Date('9999-12-31'),
    noInvalidDate: true,
  });
  const property = fc.property(digits, moments, (text, moment) => {
    expect([parseNumber(text, 'point'), parseNumber(text.replace('.', ','), 'comma')]).toEqual([
      +text,
      +text,
    ]);
    const iso = moment.toISOString();
    expect(textDates('dmy')(iso).clock).toBe(+moment);
    expect(textDates('dmy')(iso.slice(0, 19)).clock).toBe(+moment - moment.getUTCMilliseconds());
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
