import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs';
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt, codeOf, InputError, messageOf } from '../errors.js';

/** The ending of a file that is still being written. */
export const UNFINISHED = '.partial';

/** Pieces are gathered up to this size, since a state may hold thousands of tiny arrays. */
const WRITE_BYTES = 1 << 20;

/**
 * Writes a file and its folder. If that fails, an earlier file of its name is as it was.
 * @plumbing
 */
export function saveFile(path: string, pieces: Iterable<Uint8Array | string>): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, pieces);
  } catch (error) {
    throw writeError(dirname(path), error);
  }
}

/** Writes a file under another name, flushes it and renames it: it is whole or it is absent. */
export function writeAtomically(path: string, pieces: Iterable<Uint8Array | string>): void {
  const partial = path + UNFINISHED;
  try {
    // Creating it afresh never writes through a link that was left in its place.
    rmSync(partial, { force: true });
    const file = openSync(partial, 'wx');
    try {
      for (const bytes of gathered(pieces)) writeFileSync(file, bytes);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}

function* gathered(pieces: Iterable<Uint8Array | string>): Generator<Uint8Array> {
  let small: Uint8Array[] = [];
  let size = 0;
  for (const piece of pieces) {
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    if (size + bytes.length > WRITE_BYTES) {
      yield small.length === 1 ? small[0] : Buffer.concat(small);
      small = [];
      size = 0;
    }
    small.push(bytes);
    size += bytes.length;
  }
  yield small.length === 1 ? small[0] : Buffer.concat(small);
}

/** Makes a folder's renames survive a power cut, on the systems that allow it. */
export function flushFolder(folder: string): void {
  // Windows and some network file systems cannot.
  const handle = attempt(() => openSync(folder, 'r'));
  if (handle === undefined) return;
  attempt(() => fsyncSync(handle));
  closeSync(handle);
}

/** An error of the file system, in a user's words. Any other error is returned as it is. */
export function writeError(folder: string, error: unknown): unknown {
  const code = codeOf(error);
  if (!code) return error;
  const options = { cause: error };
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) {
    return new Error(
      `There is no room to write to ${folder} (${code}). What was saved before is intact: ` +
        'free some space and try again, or resume.',
      options,
    );
  }
  const isBadPath = ['EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST', 'ENOENT', 'ENAMETOOLONG'];
  const message = `Cannot write to ${folder} (${messageOf(error)}).`;
  return isBadPath.includes(code)
    ? new InputError(`${message} Choose a folder that you can write to.`, options)
    : new Error(message, options);
}
