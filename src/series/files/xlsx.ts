import readWorkbook from 'read-excel-file/node';
import { InputError } from '../../errors.js';
import { isDatum } from '../cells/kinds.js';
import { matchName } from '../names.js';
import { suggestion } from '../../options.js';
import { blockOfValues, textOf, type Grid } from './block.js';
import { damaged } from './bytes.js';
import { checkCells } from './limits.js';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

/** A spreadsheet keeps a time of day as a moment on its day zero. */
const DAY_ONE = Date.UTC(1900, 0, 1);

/** One sheet of a workbook: the one named, or the one with the most rows of data. */
export async function xlsxGrid(
  archive: Buffer,
  files: ReadonlyMap<string, Buffer>,
  name?: string,
): Promise<Grid> {
  for (const [path, xml] of files) if (path.includes('worksheets/')) checkExtent(xml);
  const sheets: Sheet[] = await readWorkbook(archive).catch((error: unknown) => {
    throw damaged('XLSX', error);
  });
  const { sheet, data } = name === undefined ? fullestSheet(sheets) : namedSheet(sheets, name);
  const others = name === undefined && sheets.some((x) => x.sheet !== sheet && x.data.length > 0);
  return {
    blocks: [blockOfValues(data.map((row) => row.map(plainValue)))],
    notes: others ? [`Read the sheet "${sheet}". Choose another with --sheet.`] : [],
  };
}

/** One far-off cell would make the reader fill in the whole rectangle up to it. */
function checkExtent(xml: Buffer): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of xml
    .toString('latin1')
    .matchAll(/ r="([A-Z]+)(\d+)"(?![^>]*\/>)/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, x) => 26 * sum + x.charCodeAt(0) - 64, 0),
    );
  }
  checkCells(rows * columns);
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
