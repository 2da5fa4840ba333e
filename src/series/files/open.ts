import { attempt, InputError } from '../../errors.js';
import type { FileOptions } from '../options.js';
import type { Grid } from './block.js';
import {
  fileRanges,
  inMemory,
  openBytes,
  rawChunks,
  readAll,
  readRange,
  startsWith,
  type Bytes,
  type Ranges,
} from './bytes.js';
import { delimitedGrid } from './delimited.js';
import { decode, detectEncoding, LEGACY_ENCODING } from './encoding.js';
import { jsonGrid, looksLikeJson } from './json.js';
import { fileLimits, tooLarge } from './limits.js';
import { peek } from './peek.js';

const PARQUET = 'PAR1\x15';

const UNREAD_FORMATS = [
  ['\xd0\xcf\x11\xe0', 'an old or password-protected Excel workbook'],
  ['%PDF', 'a PDF document'],
  ['BZh9', 'packed with bzip2'],
  ['\xfd7zXZ', 'packed with xz'],
  ['\x28\xb5\x2f\xfd', 'packed with zstd'],
  ['ARROW1', 'in Arrow format'],
  ['<stata_dta>', 'in Stata format'],
] as const;

/**
 * Gives `use` the rows of a file in any format, or of standard input for `-`, and then closes it. Its
 * content says which format, never its name.
 */
export async function withGrid<Result>(
  path: string,
  options: FileOptions,
  streamed: boolean,
  use: (grid: Grid) => Promise<Result>,
): Promise<Result> {
  if (typeof path !== 'string') throw new InputError('Give the path of a file, or "-".');
  const file = fileRanges(path);
  // If this fails, reading the whole file says what is wrong.
  const start = file && attempt(() => Buffer.from(readRange(file, 0, PARQUET.length)));
  if (start && startsWith(start, PARQUET) && options.sheet === undefined)
    return use(await parquetGrid(file, streamed));
  const chunks = rawChunks(path, streamed ? undefined : file?.size);
  try {
    return await use(await gridOf(await openBytes(chunks, streamed), options, streamed));
  } finally {
    await chunks.return();
  }
}

async function parquetGrid(ranges: Ranges, streamed: boolean): Promise<Grid> {
  return (await import('./parquet.js')).parquetGrid(ranges, streamed);
}

async function gridOf(
  { head, chunks }: Bytes,
  options: FileOptions,
  streamed: boolean,
): Promise<Grid> {
  if (startsWith(head, 'PK\x03\x04')) return archiveGrid(await readAll(chunks), options);
  if (options.sheet !== undefined) {
    throw new InputError('--sheet is for XLSX workbooks, and this file is not one. Leave it out.');
  }
  if (startsWith(head, PARQUET)) {
    const bytes = await readAll(chunks);
    return parquetGrid(
      { size: bytes.length, fill: (into, at) => bytes.copy(into, 0, at) },
      streamed,
    );
  }
  const unread = UNREAD_FORMATS.find(([signature]) => startsWith(head, signature));
  if (unread) throw new InputError(`The file is ${unread[1]}. Save the table as CSV or XLSX.`);
  return textGrid({ head, chunks }, options);
}

async function archiveGrid(archive: Buffer, options: FileOptions): Promise<Grid> {
  const files = (await import('./zip.js')).unzip(archive);
  if (files.has('xl/workbook.xml')) {
    return (await import('./xlsx.js')).xlsxGrid(archive, files, options.sheet);
  }
  // Statistical offices pack a table with files that describe it.
  const tables = [...files].filter(([name]) => files.size === 1 || !/metadata|readme/i.test(name));
  if (tables.length === 1) return textGrid(inMemory(tables[0][1]), options);
  throw new InputError(
    'The file is a zip archive, but neither an XLSX workbook nor one table. Save the table as CSV or XLSX.',
  );
}

async function textGrid(bytes: Bytes, options: FileOptions): Promise<Grid> {
  const encoding = detectEncoding(bytes.head);
  const { head, all } = await peek(decode(bytes.chunks, encoding), 1 << 15, (text) => text.length);
  const start = head.join('');
  if (/^\s*<(?:!doctype|html|\?xml)/i.test(start)) {
    throw new InputError('The file is a web page or XML, not a table. Download it again as CSV.');
  }
  const grid = looksLikeJson(start)
    ? jsonGrid(await wholeText(all))
    : delimitedGrid(start, all, options.decimal);
  if (encoding === LEGACY_ENCODING) {
    grid.notes.push('The file is not UTF-8, so its text was read as Windows-1252.');
  }
  return grid;
}

async function wholeText(pieces: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const piece of pieces) if ((text += piece).length > fileLimits.bytes) throw tooLarge();
  return text;
}
