// A function looks ahead if its result changes with rows that it should not know. To watch what it reads
// would accuse one that only caches, say, the log of every row.
import type { Definition } from '../definition.js';
import type { Values } from '../parameters.js';
import { mapColumns, type RowData } from '../rows.js';
import { attempt, differ, pass, type Row } from './pass.js';

/** The slip and its remedy, if one of these rows of a pass under `values` shows it. */
export function findLookAhead(
  definition: Definition,
  values: Values,
  data: RowData,
  rows: Row[],
): string | undefined {
  const { logLikelihood, state: recursion, mean } = definition;
  const ownLags = (mean?.terms ?? []).filter(({ weights }) => weights).map(({ name }) => name);
  // The series' own extremes are values that the functions can take, and lie across any threshold.
  const extremes = [Math.min, Math.max].map((pick) => data.y.reduce((a, b) => pick(a, b)));
  const changed = (from: number, t: number, value: number): RowData => ({
    ...data,
    y: data.y.slice().fill(value, from),
    x: mapColumns(data.x, (x, name) => (ownLags.includes(name) ? x.slice().fill(value, t + 1) : x)),
  });
  // A cache that is keyed on the parameters alone must be filled from the real rows.
  attempt(() => pass(definition, values, data, { end: Math.min(data.y.length, data.lags + 2) }));
  for (const { t, before, state, value } of rows) {
    for (const extreme of extremes) {
      const next =
        before && attempt(() => recursion?.next({ ...before }, values, changed(t, t, extreme), t));
      if (next && differ(state, next)) {
        return (
          `state.next looks ahead: the state at row ${t + 1} depends on y[t] or a later row, which it is to ` +
          'predict. Read y[t - 1] and earlier rows only.'
        );
      }
      const again = attempt(() =>
        logLikelihood?.(values, changed(t + 1, t, extreme), t, { ...state }),
      );
      if (again !== undefined && differ(value, again)) {
        return (
          `logLikelihood looks ahead: its value at row ${t + 1} depends on a later y. Read y[t] and earlier ` +
          'rows only, and make any mean or scale of the whole series a constant or a parameter.'
        );
      }
    }
  }
  return undefined;
}
