import type { Series } from 'breakwise';
import type { BreakSpec } from './break-definition.js';
import { eachRegime, type BreakPosition } from './break-position.js';
import { RowLikelihood } from './likelihood.js';
import type { LineParameter } from './line-parameter.js';
import { rowData } from './rows.js';

/** A break model's likelihood on one series, as a function of levels on the line scale. */
export class LevelLikelihood {
  readonly byRow: RowLikelihood<Record<string, number>>;
  /** All the rows in the likelihood. */
  readonly rows: number;
  private readonly parameters: LineParameter[];
  private readonly values: Record<string, number>;
  /** The levels behind `values`. Finite differences change one or two at a time. */
  private readonly held: Float64Array;

  constructor({ definition, parameters }: BreakSpec, series: Series) {
    const data = rowData(definition, series);
    this.byRow = new RowLikelihood(definition.logLikelihood, data, series.dates);
    this.rows = data.y.length - data.lags;
    this.parameters = parameters;
    this.held = new Float64Array(parameters.length).fill(NaN);
    this.values = Object.fromEntries(parameters.map(({ name }) => [name, NaN]));
  }

  /** The regime that starts at `levels[at]`, by name and in the user's units. The object is reused. */
  valuesAt(levels: Float64Array, at: number): Record<string, number> {
    const { parameters, values, held } = this;
    for (let j = 0; j < parameters.length; j++) {
      if (held[j] === levels[at + j]) continue;
      held[j] = levels[at + j];
      values[parameters[j].name] = parameters[j].scale.fromLine(held[j]);
    }
    return values;
  }

  sum(levels: Float64Array, at: number, from: number, to: number): number {
    return this.byRow.sum(this.valuesAt(levels, at), from, to);
  }

  probe(levels: Float64Array, at: number, from: number, to: number): number {
    return this.byRow.probe(this.valuesAt(levels, at), from, to);
  }

  total(position: BreakPosition, rows: number): number {
    let total = 0;
    eachRegime(
      position,
      rows,
      (from, to, at) => (total += this.sum(position.levels, at, from, to)),
    );
    return total;
  }
}
