import { InputError } from 'breakwise';

/** A column of losses for each model and a row for each period, as `readNumbers` gives them. */
export interface LossTable {
  names: readonly string[];
  columns: readonly ArrayLike<number>[];
}

const MOST_MODELS = 500;

/** Differences below this share of the losses' size are rounding, not evidence. */
const ROUNDING = 1e-13;

/** Returns the number of rows. */
export function checkLossTable(table: LossTable): number {
  const { names, columns } = table ?? {};
  if (!Array.isArray(names) || !Array.isArray(columns) || names.length !== columns.length) {
    throw new InputError('Give the losses as { names, columns }, with a column for each name.');
  }
  if (names.length < 2 || names.length > MOST_MODELS) {
    throw new InputError(
      `A comparison takes the losses of 2 to ${MOST_MODELS} models, a column each, not ${names.length}.`,
    );
  }
  const repeated = table.names.find((name, j) => names.indexOf(name) < j);
  if (repeated !== undefined)
    throw new InputError(`Two columns are named "${repeated}". Rename one.`);
  const rows = table.columns[0].length;
  table.columns.forEach((column, j) => checkColumn(column, table.names[j], rows));
  if (rows >= 2) return rows;
  throw new InputError(
    `A comparison needs at least 2 rows of losses, and there ${rows === 1 ? 'is a single row' : 'are none'}. ` +
      "Give each period's loss, not their average.",
  );
}

function checkColumn(column: ArrayLike<number>, name: string, rows: number): void {
  if (column.length !== rows) {
    throw new InputError(
      `"${name}" has ${column.length} losses, not ${rows}. Use the same periods.`,
    );
  }
  for (let t = 0; t < rows; t++) {
    if (Number.isFinite(column[t])) continue;
    throw new InputError(`Loss ${t + 1} of "${name}" is ${column[t]}. Correct or drop that row.`);
  }
}

/** The size below which a difference between these losses means nothing. */
export function resolutionOf(...columns: ArrayLike<number>[]): number {
  let total = 0;
  for (const column of columns) {
    for (let t = 0; t < column.length; t++) total += Math.abs(column[t]) / column.length;
  }
  return (ROUNDING * total) / columns.length;
}

/** difference / error. Where nothing varies it is 0 for equal losses, and else infinite. */
export function studentize(difference: number, error: number, resolution: number): number {
  if (error > resolution) return difference / error;
  return Math.abs(difference) <= resolution ? 0 : Math.sign(difference) * Infinity;
}
