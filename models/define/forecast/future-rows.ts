// The data as a user's functions see it on rows after the last.
import { InputError, projectTerms, type Projection, type Random, type Series } from 'breakwise';
import type { Definition } from '../definition.js';
import { mapColumns, rowData, type RowData } from '../rows.js';

/** One imagined future: the series and each regressor, step by step. */
export interface Path {
  y: Float64Array;
  x: Float64Array[];
}

export class FutureRows {
  /** It holds one path at a time. Steps that the path has not reached are NaN. */
  readonly data: RowData;
  /** The row t of step 0. */
  readonly origin: number;
  private readonly projections: Projection[];
  /** The parts of `data` after the last row. */
  private readonly shown: Path;
  /** How far each predicted regressor is from its expectation on the path being drawn. */
  private readonly gaps: Float64Array;

  constructor(definition: Definition, series: Series, steps: number) {
    const known = rowData(definition, series);
    const origin = (this.origin = known.y.length);
    const lengthened = (values: Float64Array): Float64Array => {
      const longer = new Float64Array(origin + steps).fill(NaN);
      longer.set(values);
      return longer;
    };
    this.data = {
      lags: known.lags,
      y: lengthened(known.y),
      x: mapColumns(known.x, lengthened),
      columns: mapColumns(known.columns, (column, name) => guarded(`columns.${name}`, column)),
      returns: known.returns && guarded('returns', known.returns),
    };
    const { mean } = definition;
    this.projections = mean ? projectTerms(mean, series, steps) : [];
    this.gaps = new Float64Array(this.projections.length);
    const x = (mean?.terms ?? []).map(({ name }) => this.data.x[name].subarray(origin));
    this.shown = { y: this.data.y.subarray(origin), x };
  }

  /** Starts a new path. */
  clear(): void {
    for (const values of [this.shown.y, ...this.shown.x]) values.fill(NaN);
    this.gaps.fill(0);
  }

  /**
   * Sets a step's regressors from the path so far. Those that have to be predicted share the
   * innovations of one past row.
   */
  enter(step: number, random: Random): void {
    const { gaps, data, origin } = this;
    let past: number | undefined;
    this.projections.forEach(({ weights, offsets, remainder }, j) => {
      if (remainder && step >= remainder.from) {
        past ??= random.integer(remainder.innovations.length);
        gaps[j] = remainder.persistence * gaps[j] + (remainder.innovations[past] ?? 0);
      }
      let value = offsets[step] + gaps[j];
      for (let i = 0; i < weights.length; i++) value += weights[i] * data.y[origin + step - 1 - i];
      this.shown.x[j][step] = value;
    });
  }

  save(): Path {
    return { y: this.shown.y.slice(), x: this.shown.x.map((values) => values.slice()) };
  }

  restore({ y, x }: Path): void {
    this.shown.y.set(y);
    x.forEach((values, j) => this.shown.x[j].set(values));
  }
}

/** A column that refuses to be read past its end, where a comparison would quietly be false. */
function guarded(label: string, column: Float64Array): Float64Array {
  return new Proxy(column, {
    get(target, key) {
      const value: unknown = Reflect.get(target, key);
      if (typeof value === 'function') return value.bind(target);
      if (value !== undefined || typeof key !== 'string' || !(Number(key) >= target.length))
        return value;
      throw new InputError(
        `The model reads ${label} at row ${Number(key) + 1}, which a forecast does not know. Take it ` +
          'from a mean, such as withExogenous(constant(), [...]) or harx(), whose regressors are ' +
          'predicted; or use a shorter horizon.',
      );
    },
  });
}
