import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { InputError } from 'breakwise';

const REASONS: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'its folder is not writable',
  EPERM: 'its folder is not writable',
  EROFS: 'its folder is not writable',
  ENOSPC: 'the disk is full',
};

/** The ending keeps a slip of the hand from replacing data or a saved run. */
export function checkPagePath(path: string): void {
  if (typeof path === 'string' && /\.html?$/i.test(path)) return;
  throw new InputError(`A report's file name must end in .html, and "${path}" does not.`);
}

/** Renaming leaves an earlier report whole on failure, and never writes through a link. */
export function writePage(path: string, page: string): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, page, { flag: 'wx' });
    renameSync(partial, path);
  } catch (error) {
    const { code = '', message, syscall } = error as NodeJS.ErrnoException;
    if (syscall !== 'open') rmSync(partial, { force: true });
    const reason = REASONS[code] ?? message;
    throw new InputError(`Cannot write the report to ${path}: ${reason}. Choose another path.`, {
      cause: error,
    });
  }
}
