import readWorkbook from 'read-excel-file/node';
import { InputError } from '../../errors.js';
import { isDatum } from '../cells/kinds.js';
import { matchName } from '../names.js';
import { suggestion } from '../../options.js';
import { blockOfValues, textOf, type Block, type Grid } from './block.js';
import { damaged } from './bytes.js';
import { checkCells } from './limits.js';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

/** A spreadsheet keeps a time of day as a moment on its day zero. */
const DAY_ONE = Date.UTC(1900, 0, 1);

/** One sheet of a workbook: the one named, or the one with the most rows of data. */
export function xlsxGrid(archive: Buffer, files: ReadonlyMap<string, Buffer>, name?: string): Grid {
  const lengths = [...files].flatMap(([path, xml]) =>
    /worksheets\/[^/]+\.xml$/.test(path) ? lastRow(xml) : [],
  );
  const notes: string[] = [];
  // Parsing is slow, so it waits until the row count has been checked.
  async function* blocks(): AsyncIterable<Block> {
    const sheets: Sheet[] = await readWorkbook(archive).catch((error: unknown) => {
      throw damaged('XLSX', error);
    });
    const { sheet, data } = name === undefined ? fullestSheet(sheets) : namedSheet(sheets, name);
    if (name === undefined && sheets.some((x) => x.sheet !== sheet && x.data.length > 0)) {
      notes.push(`Read the sheet "${sheet}". Choose another with --sheet.`);
    }
    yield blockOfValues(data.map((row) => row.map(plainValue)));
  }
  return { blocks: blocks(), rows: lengths.length === 1 ? lengths[0] : undefined, notes };
}

/** A sheet's last row with a value. One far-off cell would have the whole rectangle filled in. */
function lastRow(xml: Buffer): number {
  let [rows, columns] = [0, 0];
  for (const cell of xml.toString('latin1').matchAll(/ r="([A-Z]+)(\d+)"[^<>/]*>/g)) {
    rows = Math.max(rows, Number(cell[2]));
    columns = Math.max(columns, columnNumber(cell[1]));
  }
  checkCells(rows * columns);
  return rows;
}

/** A is 1, and AA is 27. */
function columnNumber(letters: string): number {
  let number = 0;
  for (let i = 0; i < letters.length; i++) number = 26 * number + letters.charCodeAt(i) - 64;
  return number;
}

function fullestSheet(sheets: readonly Sheet[]): Sheet {
  if (sheets.length === 1) return sheets[0];
  const holdsData = (row: unknown[]) => row.some((value) => isDatum(textOf(value)));
  const sizes = sheets.map(({ data }) => data.filter(holdsData).length);
  return sheets[sizes.indexOf(Math.max(...sizes))] ?? { sheet: '', data: [] };
}

function namedSheet(sheets: readonly Sheet[], name: string): Sheet {
  const names = sheets.map(({ sheet }) => sheet);
  const [found] = matchName(names, name);
  if (found !== undefined) return sheets[found];
  throw new InputError(`The workbook has no sheet "${name}". ${suggestion(name, names)}`);
}

function plainValue(value: unknown): unknown {
  if (!(value instanceof Date)) return value;
  // Times are fractions of a day, so 09:35 can come back a millisecond early.
  const second = Math.round(+value / 1000) * 1000;
  const moment = new Date(Math.abs(second - +value) <= 1 ? second : +value);
  const onDayZero = +moment < DAY_ONE && +moment >= Date.UTC(1899, 11, 30);
  return onDayZero ? textOf(moment).slice(11) : moment;
}
