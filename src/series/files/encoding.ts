import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../errors.js';
import { startsWith, type Chunks } from './bytes.js';

const BYTE_ORDER_MARKS = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

export const LEGACY_ENCODING = 'windows-1252';

export function detectEncoding(head: Buffer): string {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => startsWith(head, mark));
  if (marked) return marked[1];
  const start = head.subarray(0, 1024);
  // A stray zero byte does not make a file binary.
  if (start.indexOf(0) !== start.lastIndexOf(0)) return wideEncoding(start);
  // The head may end inside a character, but a line feed is never part of one.
  const lines = head.subarray(0, Math.max(head.lastIndexOf(10), head.lastIndexOf(13)) + 1);
  return isUtf8(lines) ? 'utf-8' : LEGACY_ENCODING;
}

/** UTF-16 without a mark: digits and separators leave every other byte zero. */
function wideEncoding(start: Buffer): string {
  const zeros = [0, 0];
  start.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more > start.length / 4 && fewer < more / 8)
    return zeros[1] === more ? 'utf-16le' : 'utf-16be';
  throw new InputError('The file is not text, XLSX, Parquet, JSON or gzip. Save it as CSV.');
}

/** The text of the chunks, without a byte-order mark. */
export async function* decode(chunks: Chunks, encoding: string): AsyncIterable<string> {
  const decoder =
    encoding === 'utf-8'
      ? new StringDecoder()
      : (await import('iconv-lite')).default.getDecoder(encoding);
  let started = false;
  for await (const chunk of chunks) {
    const text = decoder.write(chunk);
    yield started ? text : text.replace(/^\ufeff+/, '');
    started ||= text !== '';
  }
  yield decoder.end() ?? '';
}
