// What the definitions of both kinds of model share.
import { checkInteger, checkOptions, InputError, type Mean, type Random } from 'breakwise';
import { checkMean } from '../means/index.js';
import {
  checkName,
  elementsOf,
  type Declarations,
  type Element,
  type Values,
} from './parameters.js';
import type { RowData } from './rows.js';
import type { StateRecursion, StateValues } from './state.js';

/** What the definitions of all models share. */
export interface RowDefinition<Values, State = StateValues, Derived extends string = string> {
  /** Default: `custom`. */
  name?: string;
  /** Supplies the regressors `x`, and the lags that they need. */
  mean?: Mean;
  /** How many earlier rows the likelihood reads by itself, as `y[t - 1]` reads one. Default: 0. */
  lags?: number;
  /** A state carried from row to row, and across breaks. Write it before the functions that take it. */
  state?: StateRecursion<Values, State>;
  /** Functions of one regime's parameters, which are summarised, monitored and exported like them. */
  derived?: Readonly<Record<Derived, (parameters: Values) => number>>;
  /** A draw of y[t] given the earlier rows. Calibration needs it, and long forecasts are faster with it. */
  simulate?(
    parameters: Values,
    data: RowData,
    t: number,
    random: Random,
    state: NoInfer<State>,
  ): number;
}

/** Either kind, without the user's types. */
export interface Definition extends RowDefinition<Values> {
  parameters: Declarations;
  logLikelihood?(parameters: Values, data: RowData, t: number, state: StateValues): number;
  totalLogLikelihood?(parameters: Values, data: RowData, end: number): number;
  logPrior?(parameters: Values): number;
  breakWeight?(data: RowData, t: number): number;
}

const OPTIONS = ['name', 'parameters', 'mean', 'lags', 'state', 'derived'];
/** Optional functions, with what each takes. */
const FUNCTIONS = {
  logLikelihood: 'parameters, data, t',
  simulate: 'parameters, data, t, random',
  logPrior: 'parameters',
};

/** Checks the shared options, and those `functions` of its own kind. Returns the parameters' elements. */
export function checkDefinition(
  owner: string,
  definition: Definition,
  functions: Record<string, string>,
  others: string[] = [],
): Element[] {
  const takes: Record<string, string> = { ...FUNCTIONS, ...functions };
  checkOptions(owner, definition, [...OPTIONS, ...Object.keys(takes), ...others]);
  const { name, parameters, mean, lags, state, derived = {} } = definition;
  if (name !== undefined && typeof name !== 'string') throw new InputError('name must be text.');
  if (mean !== undefined) checkMean(mean);
  if (lags !== undefined) checkInteger('lags', lags, { min: 0 });
  for (const key in takes) {
    const given = definition[key as keyof Definition];
    if (given !== undefined) checkFunction(key, given, takes[key]);
  }
  if (state !== undefined) {
    checkFunction('state.start', state?.start, 'parameters, data');
    checkFunction('state.next', state.next, 'state, parameters, data, t');
  }
  const elements = elementsOf(parameters);
  if (typeof derived !== 'object' || !derived || Array.isArray(derived)) {
    throw new InputError('derived must name functions, such as { sum: ({ a, b }) => a + b }.');
  }
  for (const [key, compute] of Object.entries(derived)) {
    checkName(key, 'A derived quantity', Object.keys(parameters));
    checkFunction(`derived.${key}`, compute, 'parameters');
  }
  return elements;
}

export function checkFunction(name: string, value: unknown, takes: string): void {
  if (typeof value !== 'function')
    throw new InputError(`${name} must be a function of (${takes}).`);
}
