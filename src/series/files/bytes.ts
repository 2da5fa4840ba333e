import {
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { attempt, codeOf, InputError, messageOf } from '../../errors.js';
import { fileLimits, tooLarge } from './limits.js';
import { peek, type Items } from './peek.js';

export type Chunks = Items<Buffer>;

/** Small enough that a chunk's text is collected while young, which keeps memory flat. */
const CHUNK_BYTES = 1 << 16;

const GZIP = '\x1f\x8b';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path.',
  EISDIR: 'it is a folder. Give a file.',
  EACCES: 'permission is denied.',
};

/** The bytes of a file, and the first of them, from which its format is told. */
export interface Bytes {
  head: Buffer;
  chunks: Chunks;
}

/** Bytes that can be read from any place. */
export interface Ranges {
  size: number;
  fill(target: Uint8Array, start: number): void;
}

/** The bytes, gunzipped if need be. A `streamed` file is read as it arrives, and so has no cap on its size. */
export async function openBytes(chunks: Chunks, streamed: boolean): Promise<Bytes> {
  const take = async (source: Chunks): Promise<Bytes> => {
    if (!streamed) return inMemory(await readAll(source));
    const { head, all } = await peek(source, CHUNK_BYTES, (chunk) => chunk.length);
    return { head: Buffer.concat(head), chunks: all };
  };
  const bytes = await take(chunks);
  return startsWith(bytes.head, GZIP) ? take(gunzip(bytes.chunks, streamed)) : bytes;
}

/** An ordinary file, to be read in parts as they are needed. */
export function fileRanges(path: string): Ranges | undefined {
  const stats = path === '-' ? undefined : attempt(() => statSync(path));
  if (!stats?.isFile()) return undefined;
  return {
    size: stats.size,
    fill(target, start) {
      const file = openSync(path, 'r');
      try {
        const { size, mtimeMs } = fstatSync(file);
        if (size !== stats.size || mtimeMs !== stats.mtimeMs)
          throw new InputError(`${path} changed while it was being read. Try again.`);
        readSync(file, target, 0, target.length, start);
      } finally {
        closeSync(file);
      }
    },
  };
}

export function readRange({ size, fill }: Ranges, start: number, length: number): ArrayBuffer {
  if (start < 0 || start + length > size) throw new Error('it points past its own end');
  if (length > fileLimits.bytes) throw tooLarge();
  const target = new Uint8Array(length);
  fill(target, start);
  return target.buffer;
}

export function inMemory(bytes: Buffer): Bytes {
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, i) => {
    return bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES);
  });
  return { head: bytes, chunks };
}

export async function readAll(chunks: Chunks): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > fileLimits.bytes) throw tooLarge();
    parts.push(chunk);
  }
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}

export function startsWith(bytes: Buffer, signature: string): boolean {
  return bytes.toString('latin1', 0, signature.length) === signature;
}

/** A file's bytes, or for `-` those of standard input. `size` is given if it can be read all at once. */
export async function* rawChunks(path: string, size?: number): AsyncGenerator<Buffer, void> {
  if (path === '-' && process.stdin.isTTY) {
    throw new InputError('Nothing is piped to standard input. Pipe a table in, or give a file.');
  }
  try {
    if (size !== undefined && size > fileLimits.bytes) throw tooLarge();
    // Starting a stream takes longer than reading most files.
    if (size) yield readFileSync(path);
    else
      yield* path === '-' ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
    throw new InputError(`Cannot read ${path}: ${cause}`);
  }
}

async function* gunzip(chunks: Chunks, streamed: boolean): AsyncIterable<Buffer> {
  const { createGunzip } = await import('node:zlib');
  const { pipeline } = await import('node:stream');
  const unpacker = createGunzip({ chunkSize: CHUNK_BYTES });
  // A failure on either side destroys the unpacker, and so reaches the loop below.
  pipeline(chunks, unpacker, () => undefined);
  let size = 0;
  try {
    for await (const chunk of unpacker as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (streamed) checkRatio(size, unpacker.bytesWritten);
      yield chunk;
    }
  } catch (error) {
    throw damaged('gzip', error);
  }
}

function checkRatio(unpacked: number, packed: number): void {
  const { freeBytes, packingRatio } = fileLimits;
  if (unpacked <= Math.max(freeBytes, packingRatio * packed)) return;
  throw new InputError(
    `The file unpacks to more than the limit of ${packingRatio} times its size. ` +
      'If it is what you meant, unpack it first.',
  );
}

/** A decoder's failure, as bad input. */
export function damaged(format: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError(
    `The ${format} file is damaged or cut short (${messageOf(error)}). Export or download it again.`,
  );
}
