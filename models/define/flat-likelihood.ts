import { InputError, type Series } from 'breakwise';
import type { Path } from 'breakwise/samplers';
import type { Definition } from './definition.js';
import type { JointPrior } from './joint-prior.js';
import { orImpossible, RowLikelihood } from './likelihood.js';
import { faultOf, overflows, type Values } from './parameters.js';
import { firstRows, type RowData } from './rows.js';
import { NO_STATE, type StateValues } from './state.js';

/** The likelihood of a model without breaks, whether it is given by rows or as a total. */
export class FlatLikelihood {
  private readonly byRow?: RowLikelihood;
  private readonly path: Path;
  /** The values behind `path`. */
  private values: Values = {};
  /** The end of a step, its record and the start of the next all ask for the same likelihood. */
  private last = { numbers: [] as number[], rows: -1, value: NaN };

  constructor(
    private readonly definition: Definition,
    private readonly prior: JointPrior,
    private readonly data: RowData,
    dates: Series['dates'],
  ) {
    const { logLikelihood, state } = definition;
    const width = prior.elements.length;
    const naming = { width, valuesAt: () => this.values };
    this.byRow = logLikelihood && new RowLikelihood({ logLikelihood, state }, data, dates, naming);
    const starts = Int32Array.of(0, data.y.length - data.lags);
    this.path = { count: 1, starts, levels: new Float64Array(width) };
  }

  /** Of the first `rows` rows. */
  total(values: Values, rows: number): number {
    const { last } = this;
    const numbers = this.prior.flatten(values);
    if (rows !== last.rows || numbers.some((x, i) => x !== last.numbers[i]))
      this.last = { numbers, rows, value: this.raw(values, rows) };
    return orImpossible(this.last.value);
  }

  /** Of the last of those rows. It is asked of the posterior's own draws, so a NaN is an error. */
  newest(values: Values, rows: number): number {
    const before = this.byRow ? 0 : this.total(values, rows - 1);
    if (before === -Infinity) return before;
    const value =
      this.byRow?.along(this.pathOf(values), rows - 1, rows) ?? this.total(values, rows) - before;
    const fault = !Number.isFinite(value) && !overflows(values) && this.faultAt(values, rows);
    if (fault) throw new InputError(fault);
    return orImpossible(value);
  }

  each(values: Values, out: Float64Array): void {
    this.byRow?.along(this.pathOf(values), 0, out.length, out);
  }

  lastState(values: Values, rows: number): StateValues {
    return this.byRow?.stateBefore(this.pathOf(values), rows) ?? NO_STATE;
  }

  /** A sentence on a total that is NaN or +Infinity, and nothing for any other. */
  faultAt(values: Values, rows: number): string | undefined {
    const fault = faultOf('totalLogLikelihood', this.raw(values, rows), values);
    return fault && (this.explain(values, rows) ?? fault);
  }

  explain(values: Values, rows: number): string | undefined {
    return this.byRow?.explain(this.pathOf(values), rows);
  }

  private raw(values: Values, rows: number): number {
    const { byRow, data } = this;
    if (byRow) return byRow.along(this.pathOf(values), 0, rows);
    const end = data.lags + rows;
    return this.definition.totalLogLikelihood?.(values, firstRows(data, rows), end) as number;
  }

  /** Only a state's memory reads the levels. */
  private pathOf(values: Values): Path {
    this.values = values;
    if (this.definition.state) this.path.levels.set(this.prior.flatten(values));
    return this.path;
  }
}
