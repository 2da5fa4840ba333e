import type { Definition } from '../definition.js';
import type { Values } from '../parameters.js';
import type { RowData } from '../rows.js';
import { attempt, differ, pass, Slip, type Row } from './pass.js';

/**
 * Repeats each call of a pass, backwards and after a pass under other values. That shows chance,
 * a changed argument, and a variable that is carried from one call to the next.
 */
export function checkPurity(
  definition: Definition,
  [values, other]: Values[],
  data: RowData,
  end: number,
): void {
  const { logLikelihood, logPrior, state: recursion } = definition;
  const rows: Row[] = [];
  const prior = attempt(() => logPrior?.(values));
  const total = attempt(() =>
    pass(definition, values, data, {
      end,
      visit: (row) => rows.push({ ...row, state: { ...row.state } }),
    }),
  );
  attempt(() => pass(definition, other, data, { end }));
  const repeat = (
    name: string,
    first: Parameters<typeof differ>[0],
    call: () => typeof first,
  ): void => {
    const second = attempt(call);
    if (first === undefined || second === undefined || !differ(first, second)) return;
    throw new Slip(
      `${name} is not pure: the same arguments gave two different results. It must not draw random ` +
        'numbers, change its arguments or keep a variable between calls. Carry a recursion in state.',
    );
  };
  repeat('logPrior', prior, () => logPrior?.(values));
  if (!logLikelihood) repeat('totalLogLikelihood', total, () => pass(definition, values, data));
  for (const { t, before, state, value } of rows.reverse()) {
    if (before) repeat('state.next', state, () => recursion?.next({ ...before }, values, data, t));
    else if (recursion) repeat('state.start', state, () => recursion.start(values, data));
    repeat('logLikelihood', value, () => logLikelihood?.(values, data, t, { ...state }));
  }
}
