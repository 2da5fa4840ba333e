import { InputError } from '../../errors.js';
import { counted } from '../wording.js';

const MEGABYTE = 1 << 20;

/** Sizes past which a file is refused. */
export const fileLimits = {
  /** Of a file that is held in memory, after unpacking. */
  bytes: 256 * MEGABYTE,
  cells: 40_000_000,
  columns: 100_000,
  /** Beyond two for each row of data. A spreadsheet may write a million below its last row. */
  blankRows: 2_000_000,
  rowCharacters: 4 * MEGABYTE,
  /** A streamed file has no cap on its size, but past `freeBytes` it has one on its packing ratio. */
  packingRatio: 100,
  freeBytes: 16 * MEGABYTE,
} as const;

export function tooLarge(): InputError {
  return new InputError(
    `The file is larger than the limit of ${fileLimits.bytes / MEGABYTE} MB, unpacked. ` +
      'Keep only the rows and columns that you need.',
  );
}

export function tooWide(line: number): InputError {
  return new InputError(
    `Row ${line} has more than the limit of ${counted(fileLimits.columns, 'column')}. Put each period in its own row.`,
  );
}

export function checkCells(cells: number): void {
  if (cells <= fileLimits.cells) return;
  throw new InputError(
    `The table is larger than the limit of ${counted(fileLimits.cells, 'cell')}. ` +
      'Keep only the rows and columns that you need.',
  );
}
