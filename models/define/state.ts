// A state that a model carries from row to row, as a GARCH does its variance.
import { InputError } from 'breakwise';
import type { RowData } from './rows.js';

/** A state is an object of numbers. */
export type StateValues = Record<string, number>;

/** How a model's state starts, and how it goes from one row to the next. Both return a new object. */
export interface StateRecursion<Given, State = StateValues> {
  /** The state at the likelihood's first row, t = `data.lags`. */
  start(parameters: Given, data: RowData): State;
  /** The state at row t, from that at row t − 1 and row t's parameters. It may read y up to t − 1. */
  next(state: NoInfer<State>, parameters: Given, data: RowData, t: number): NoInfer<State>;
}

/** What a model without a state is given for one. */
export const NO_STATE: StateValues = Object.freeze({});

/** The state at row t. The one before it is left as it is. */
export function stateAt<Given>(
  recursion: StateRecursion<Given> | undefined,
  before: StateValues,
  parameters: Given,
  data: RowData,
  t: number,
): StateValues {
  if (!recursion) return NO_STATE;
  if (t > data.lags) return { ...recursion.next({ ...before }, parameters, data, t) };
  const state = recursion.start(parameters, data);
  const isObject = typeof state === 'object' && state && !Array.isArray(state);
  if (isObject && Object.values(state).every((x) => typeof x === 'number')) return { ...state };
  throw new InputError('state.start must return an object of numbers, such as ({ h: 1 }).');
}
