import { InputError } from '../../errors.js';
import { isDatum } from '../cells/kinds.js';
import type { Decimal } from '../cells/numbers.js';
import { counted } from '../wording.js';
import { cellsOf, type Grid } from './block.js';
import { fileLimits } from './limits.js';
import { chain } from './peek.js';
import { isComment, NO_SEPARATOR, Tokenizer, WHITESPACE } from './tokenizer.js';

/** In order of preference: a comma is also a decimal mark, and a space is also in dates. */
const SEPARATORS = ['\t', ';', '|', ',', WHITESPACE];

/** The separator is judged on the last rows of a sample, which are past any titles. */
const SAMPLE_LINES = 150;
const JUDGED_ROWS = 16;
const JUDGED_CELLS = 40;

/** The rows of delimited text that begins with `start`. */
export function delimitedGrid(
  start: string,
  pieces: AsyncIterable<string>,
  decimal?: Decimal,
): Grid {
  const lines = start.split(/\r\n?|\n/, 4 * SAMPLE_LINES).filter((line) => line.trim() !== '');
  const percent = /^%(?![,;|\t].)/.test(lines[0] ?? '');
  const sample = lines.filter((line) => !isComment(line, 0, percent)).slice(0, SAMPLE_LINES);
  const separator = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? '')?.[1] ?? findSeparator(sample, decimal);
  const comment = lines
    .slice(0, lines.indexOf(sample[0]))
    .findLast((line) => /[\p{L}\d]/u.test(line))
    ?.replace(/^[#%`]+/, '');
  // Above columns that are aligned with spaces, the names may still have commas between them.
  const between = separator === WHITESPACE && comment?.includes(',') ? ',' : separator;
  return {
    blocks: tokenize(pieces, new Tokenizer(separator, percent)),
    comment: comment ? split([comment], between)[0] : undefined,
    separator,
    notes: [],
  };
}

async function* tokenize(pieces: AsyncIterable<string>, tokenizer: Tokenizer) {
  let rows = 0;
  for await (const piece of chain(pieces, [undefined])) {
    const block = tokenizer.push(piece ?? '', piece === undefined);
    rows += block.rows;
    // Such text would take long to read, and yet is no table.
    if (tokenizer.line - rows > fileLimits.blankRows + 2 * rows) {
      throw new InputError(
        `The file has more than the limit of ${counted(fileLimits.blankRows, 'blank row')}. Remove them.`,
      );
    }
    if (block.rows > 0) yield block;
  }
}

function split(lines: readonly string[], separator: string): string[][] {
  const block = new Tokenizer(separator).push(`${lines.join('\n')}\n`);
  return Array.from({ length: block.rows }, (_, row) => cellsOf(block, row));
}

/** The separator under which the most text reads as numbers and dates. */
function findSeparator(lines: readonly string[], decimal?: Decimal): string {
  // A row cut out of a quoted cell of several lines would open a quote of its own.
  const whole = lines.filter((line) => line.split('"').length % 2 === 1);
  const judged = whole.slice(Math.max(whole.length >> 1, whole.length - JUDGED_ROWS));
  let best = { separator: NO_SEPARATOR, score: -1 };
  for (const separator of SEPARATORS) {
    if (!judged.some((line) => line.includes(separator))) continue;
    if (separator === WHITESPACE && best.score > 0 && best.separator !== ',') continue;
    const rows = split(judged, separator);
    if (2 * rows.filter((row) => row.length > 1).length < rows.length) continue;
    const score = legibleCharacters(rows);
    if (score > best.score) best = { separator, score };
  }
  const splitsNumbers = best.separator === ',' || best.separator === WHITESPACE;
  return splitsNumbers && isOneColumn(whole, best.separator, decimal)
    ? NO_SEPARATOR
    : best.separator;
}

function legibleCharacters(rows: readonly string[][]): number {
  return rows
    .flatMap((row) => row.slice(0, JUDGED_CELLS).filter(isDatum))
    .reduce((total, cell) => total + cell.length + 1, 0);
}

/** Whether lines such as `1,5` or `1 234` are one number each, and not two. */
function isOneColumn(lines: readonly string[], separator: string, decimal?: Decimal): boolean {
  const cells = split(lines, NO_SEPARATOR).map(([cell]) => cell);
  const first = cells.findIndex(isDatum);
  const body = cells.slice(first);
  if (first < 0 || body.filter(isDatum).length < 0.75 * body.length) return false;
  if (first > 0) {
    const header = lines[first - 1];
    if (separator === WHITESPACE || split([header], separator)[0].length === 1) return true;
  }
  // Without a header to say so, it takes a sign: a leading zero, or a number with no mark.
  const telling = (cell: string) => /[, ]0\d/.test(cell) || !cell.includes(separator);
  return first === 0 && (decimal !== undefined || body.filter(isDatum).some(telling));
}
