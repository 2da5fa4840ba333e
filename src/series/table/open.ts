import { InputError } from '../../errors.js';
import { cellsOf, withoutFirstRows, type Block, type Grid } from '../files/block.js';
import { withSource } from '../files/bytes.js';
import { openGrid } from '../files/open.js';
import { peek, totalling } from '../files/peek.js';
import { checkCells } from '../files/limits.js';
import { limits } from '../../limits.js';
import type { FileOptions } from '../options.js';
import { counted, quoted } from '../wording.js';
import { isFooter, MOST_FOOTER_ROWS, withoutFooter } from './footer.js';
import { findHeader } from './header.js';
import { Table, type Heading } from './table.js';

/** The header is looked for in this many rows. */
const HEAD_ROWS = 120;

/** A file's column names and its rows of data, as they arrive. */
export interface TableStream extends Heading {
  blocks: AsyncIterable<Block>;
}

export function streamTable<Result>(
  path: string,
  options: FileOptions,
  use: (table: TableStream) => Promise<Result>,
): Promise<Result> {
  return withSource(path, true, async (source) =>
    use(await belowHeader(await openGrid(source, options))),
  );
}

/** A whole file. Unless only part of it will be used, it is held to the limit on a series' rows. */
export async function readTable(
  path: string,
  options: FileOptions,
  inPart: boolean,
): Promise<Table> {
  const checkRows = (rows: number, margin = MOST_FOOTER_ROWS) => {
    if (inPart || rows <= limits.rows + margin) return;
    throw new InputError(
      `The file has more than the limit of ${counted(limits.rows, 'row')}. Select some with ` +
        '--symbol, --from or --to, or make daily measures of intraday prices with `realized`.',
    );
  };
  const grid = await withSource(path, false, (source) => openGrid(source, options));
  checkRows(grid.rows ?? 0);
  const { blocks: stream, ...heading } = await belowHeader(grid);
  const blocks: Block[] = [];
  let rows = 0;
  for await (const block of stream) {
    blocks.push(block);
    checkRows((rows += block.rows));
    checkCells(rows * heading.names.length);
  }
  const whole = new Table(heading, blocks);
  const table = grid.names ? whole : withoutFooter(whole);
  checkRows(table.rows, 0);
  return table;
}

async function belowHeader(grid: Grid): Promise<TableStream> {
  const { head, all } = await peek(
    grid.blocks,
    totalling(HEAD_ROWS, (block) => block.rows),
  );
  const { separator, notes } = grid;
  const rows = head
    .flatMap((block) => {
      return Array.from({ length: Math.min(block.rows, HEAD_ROWS) }, (_, row) =>
        cellsOf(block, row),
      );
    })
    .slice(0, HEAD_ROWS);
  if (rows.length === 0) throw new InputError('The file is empty. Check the export that made it.');
  if (grid.names) return { names: grid.names, separator, notes, blocks: all };

  const { names, row, start } = findHeader(rows, grid.comment);
  if (start >= rows.length) {
    throw new InputError(
      `The file has no rows of data below ${quoted(rows[start - 1].join(', '))}.`,
    );
  }
  const skipped = start - (row === undefined ? 0 : 1);
  if (skipped > 0)
    notes.push(`Skipped ${counted(skipped, 'row')} of titles or units above the data.`);
  if (names.every((name) => name === ''))
    notes.push('The file has no header, so its first row is data.');
  return { names, separator, notes, blocks: dataBlocks(all, start, names.length) };
}

async function* dataBlocks(blocks: AsyncIterable<Block>, start: number, width: number) {
  let toSkip = start;
  for await (const whole of blocks) {
    const skipped = Math.min(toSkip, whole.rows);
    const block = skipped > 0 ? withoutFirstRows(whole, skipped) : whole;
    toSkip -= skipped;
    for (let row = 0; row < block.rows; row++)
      if (block.width(row) > width) checkSpill(block, row, width);
    if (block.rows > 0) yield block;
  }
}

/** A cell beyond the last column means that the row's cells are not where they belong. */
function checkSpill(block: Block, row: number, width: number): void {
  const cells = cellsOf(block, row);
  if (cells.slice(width).every((cell) => cell === '') || isFooter(cells)) return;
  throw new InputError(
    `Row ${block.line(row)} has ${cells.length} cells, but the table has ${counted(width, 'column')}. ` +
      'Put quotes round numbers and text that contain the separator.',
  );
}
