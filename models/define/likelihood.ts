import { InputError, type Series } from 'breakwise';
import type { Path } from 'breakwise/samplers';
import { describeValues, type Values } from './parameters.js';
import type { RowData } from './rows.js';
import { StateMemory, type Carried } from './state-memory.js';
import { NO_STATE, stateAt, type StateRecursion, type StateValues } from './state.js';

/** The part of a definition that gives each row's likelihood. */
interface RowFunctions {
  logLikelihood(parameters: Values, data: RowData, t: number, state: StateValues): number;
  state?: StateRecursion<Values>;
}

/** How the levels of a path's segments reach the user's functions. */
export interface Naming {
  /** Levels in a segment. */
  width: number;
  valuesAt(levels: Float64Array, at: number): Values;
}

const NOT_A_NUMBER =
  'It must be a number, or -Infinity for what is impossible. Check the priors’ supports, and that ' +
  'lags covers every earlier row read.';

/** A user's per-row likelihood on one series. Rows count from the likelihood's first. */
export class RowLikelihood {
  private readonly memory?: StateMemory;
  /** The row t that is being worked on, for errors. */
  private t = 0;

  constructor(
    private readonly functions: RowFunctions,
    readonly data: RowData,
    private readonly dates: Series['dates'],
    private readonly naming: Naming,
  ) {
    if (functions.state) this.memory = new StateMemory(this.walk.bind(this), naming.width);
  }

  /** The sum over rows [from, to) as it comes, NaN or not. Given `each`, it sets every row's term. */
  along(path: Path, from: number, to: number, each?: Float64Array): number {
    if (this.memory && from === 0 && !each) return this.memory.pass(path, to);
    return this.walk(path, from, to, { state: this.stateBefore(path, from) }, each);
  }

  /** The state at the row before `row`. */
  stateBefore(path: Path, row: number): StateValues {
    return this.memory && row > 0 ? this.memory.before(path, row).state : NO_STATE;
  }

  /** A sentence on the first of `rows` rows whose log-likelihood is not finite. */
  explain(path: Path, rows: number): string {
    const { data, naming } = this;
    const each = new Float64Array(rows);
    this.along(path, 0, rows, each);
    const row = each.findIndex((value) => !Number.isFinite(value));
    let k = 0;
    while (path.starts[k + 1] <= row) k++;
    const values = describeValues(naming.valuesAt(path.levels, k * naming.width));
    if (row < 0) return `The log-likelihood has no finite sum with ${values}.`;
    const t = data.lags + row;
    const state = this.memory
      ? ` and the state ${describeValues(this.stateBefore(path, row + 1))}`
      : '';
    const fault = `The log-likelihood is ${each[row]} at ${this.rowName(t)}, where y = ${data.y[t]}, with ${values}${state}.`;
    return each[row] === -Infinity ? fault : `${fault} ${NOT_A_NUMBER}`;
  }

  private walk(
    path: Path,
    first: number,
    end: number,
    carried: Carried,
    each?: Float64Array,
  ): number {
    const { count, starts, levels } = path;
    const { naming, data, memory } = this;
    let total = 0;
    for (let k = 0; k < count && starts[k] < end; k++) {
      const from = data.lags + Math.max(first, starts[k]);
      const to = data.lags + Math.min(end, starts[k + 1]);
      if (from >= to) continue;
      const values = naming.valuesAt(levels, k * naming.width);
      try {
        total += memory
          ? this.carry(values, from, to, carried, each)
          : this.sum(values, from, to, each);
      } catch (cause) {
        throw this.failure(values, cause);
      }
    }
    return total;
  }

  private sum(values: Values, from: number, to: number, each?: Float64Array): number {
    const { data } = this;
    const { logLikelihood } = this.functions;
    let total = 0;
    for (let t = from; t < to; t++) {
      const term = logLikelihood(values, data, (this.t = t), NO_STATE);
      if (each) each[t - data.lags] = term;
      total += term;
    }
    return total;
  }

  /** States that are kept are copies, so a user's function that edits its own does no harm. */
  private carry(
    values: Values,
    from: number,
    to: number,
    carried: Carried,
    each?: Float64Array,
  ): number {
    const { data } = this;
    const { logLikelihood, state: recursion } = this.functions;
    const { next } = recursion as StateRecursion<Values>;
    let state =
      from > data.lags
        ? { ...carried.state }
        : stateAt(recursion, NO_STATE, values, data, (this.t = from));
    let total = 0;
    for (let t = from; t < to; t++) {
      this.t = t;
      if (t > data.lags) state = next(state, values, data, t);
      const term = logLikelihood(values, data, t, state);
      if (each) each[t - data.lags] = term;
      total += term;
    }
    carried.state = { ...state };
    return total;
  }

  private failure(values: Values, cause: unknown): InputError {
    const known = [
      ...Object.keys(this.data.x).map((name) => `x.${name}`),
      ...Object.keys(this.data.columns).map((name) => `columns.${name}`),
    ];
    return new InputError(
      `logLikelihood${this.memory ? ' or state' : ''} failed at ${this.rowName(this.t)}, with ` +
        `${describeValues(values)}: ${String(cause)}. The data has ${['y', ...known].join(', ')}.`,
      { cause },
    );
  }

  private rowName(t: number): string {
    return this.dates ? `row ${t + 1} (${this.dates[t]})` : `row ${t + 1}`;
  }
}

/** A NaN or +Infinity comes from a wild proposal, which is rejected. `undefinedRegions` sees to the rest. */
export function orImpossible(logDensity: number): number {
  return logDensity < Infinity ? logDensity : -Infinity;
}
