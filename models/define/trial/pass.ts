// A user's functions as the trial calls them: one pass over the rows, with every result checked.
import { InputError, Random } from 'breakwise';
import type { Definition } from '../definition.js';
import { drawElement, elementsOf, emptyValues, setElement, type Values } from '../parameters.js';
import type { RowData } from '../rows.js';
import { NO_STATE, type StateValues } from '../state.js';

/** One row of a pass. `before` is the state that `state.next` was given. */
export interface Row {
  t: number;
  before?: StateValues;
  state: StateValues;
  value: number;
}

/** What the trial has found, as against what a user's function may throw at a wild draw. */
export class Slip extends InputError {}

export interface Pass {
  /** The row at which it stops. Default: after the last. */
  end?: number;
  visit?(row: Row): void;
  /** Stands between a state and the functions that read it. */
  shown?(state: StateValues): StateValues;
}

/** Two results count as one within this share, since a cache may round differently. */
const TOLERANCE = 1e-9;

/** The log of `logPrior` times the likelihood. As in a run, rows are not tried where the first is 0. */
export function pass(
  definition: Definition,
  values: Values,
  data: RowData,
  options: Pass = {},
): number {
  const { logLikelihood, totalLogLikelihood, logPrior, state: recursion } = definition;
  const { end = data.y.length, visit, shown = (state: StateValues) => ({ ...state }) } = options;
  let total = logPrior ? checkNumber('logPrior', logPrior(values)) : 0;
  if (!(total > -Infinity)) return total;
  if (totalLogLikelihood)
    return (
      total + checkNumber('totalLogLikelihood', totalLogLikelihood(values, data, data.y.length))
    );
  let state = NO_STATE;
  for (let t = data.lags; t < end; t++) {
    const before = recursion && t > data.lags ? state : undefined;
    if (recursion) {
      const made = before
        ? recursion.next(shown(before), values, data, t)
        : recursion.start(values, data);
      state = checkState(made, before);
    }
    const value = logLikelihood?.(values, data, t, recursion ? shown(state) : state);
    total += checkNumber('logLikelihood', value, t);
    visit?.({ t, before, state, value: Number(value) });
  }
  return total;
}

/** Nothing, where the user's code throws: if that also happens in the run, the run says so. */
export function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof Slip) throw error;
    return undefined;
  }
}

export function differ(
  a: number | StateValues | undefined,
  b: number | StateValues | undefined,
): boolean {
  if (typeof a === 'object' && typeof b === 'object')
    return Object.keys(a).some((key) => differ(a[key], b?.[key]));
  const [x, y] = [Number(a), Number(b)];
  const size = 1 + Math.min(Math.abs(x), Math.abs(y));
  return !(Object.is(x, y) || Math.abs(x - y) <= TOLERANCE * size);
}

/** Draws from the priors, on a stream of their own. Each value is the median of `among`, which tames it. */
export function drawValues({ parameters }: Definition, count: number, among: number): Values[] {
  const random = new Random(among);
  return Array.from({ length: count }, () => {
    const values = emptyValues(parameters);
    for (const element of elementsOf(parameters)) {
      const draws = Float64Array.from({ length: among }, () => drawElement(element, random));
      setElement(values, element, draws.sort()[among >> 1]);
    }
    return values;
  });
}

function checkNumber(name: string, value: unknown, t?: number): number {
  // A sum takes null and false for 0.
  if (typeof value === 'number' || typeof value === 'boolean' || value === null)
    return Number(value);
  const where = t === undefined ? '' : ` at row ${t + 1}`;
  if (value === undefined) {
    throw new Slip(
      `${name} returns nothing${where}. Return a number from every branch: a function with braces needs "return".`,
    );
  }
  const kind = value instanceof Promise ? 'a promise' : `a value of type ${typeof value}`;
  throw new Slip(`${name} returns ${kind}${where}. It must return a number, and cannot be async.`);
}

function checkState(state: StateValues, before?: StateValues): StateValues {
  const name = before ? 'state.next' : 'state.start';
  if (typeof state !== 'object' || !state || Array.isArray(state)) {
    throw new Slip(
      `${name} must return an object of numbers, and returns ${state === undefined ? 'nothing' : String(state)}. ` +
        'After an arrow, put the object in parentheses: ({ h: 1 }).',
    );
  }
  const bad = Object.keys(before ?? state).find((key) => typeof state[key] !== 'number');
  if (bad === undefined) return state;
  throw new Slip(
    `${name} gives no number for "${bad}". A state is an object of numbers, and state.next must return every field of state.start.`,
  );
}
