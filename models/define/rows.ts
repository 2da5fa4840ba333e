// The data as a user's functions see it.
import { InputError, lagsOf, type Mean, type Series } from 'breakwise';

/** Every array has an entry for each row t of the series, counted from 0. */
export interface RowData {
  y: Float64Array;
  /** The regressors of the model's `mean` by name, such as `x.weekly[t]`. */
  x: Readonly<Record<string, Float64Array>>;
  /** The series' other columns by name. */
  columns: Readonly<Record<string, Float64Array>>;
  returns?: Float64Array;
  /** The first row of the likelihood. Earlier rows serve only as lags. */
  lags: number;
}

export function rowData(own: { mean?: Mean; lags?: number }, series: Series): RowData {
  const { mean, lags: ownLags = 0 } = own;
  const { values: y, columns, returns } = series;
  const lags = Math.max(ownLags, mean ? lagsOf(mean) : 0);
  if (y.length <= lags) {
    throw new InputError(
      `Too few rows: the model needs more than ${lags}, and the series has ${y.length}.`,
    );
  }
  const regressors = (mean?.terms ?? []).map((term) => {
    const valueAt = term.column(series);
    return [term.name, y.map((_, t) => (t < term.lags ? NaN : valueAt(t)))] as const;
  });
  return {
    y,
    x: forLoops(Object.fromEntries(regressors)),
    columns: forLoops(columns),
    returns,
    lags,
  };
}

/**
 * Many columns are read in a loop over their names. That is a quarter faster in V8 from a hash table,
 * which an object made without a prototype is. A few are read by name, which is faster as they are.
 */
function forLoops(columns: RowData['columns']): RowData['columns'] {
  if (Object.keys(columns).length <= 10) return columns;
  return Object.setPrototypeOf(Object.assign(Object.create(null), columns), Object.prototype);
}

/** The data up to the likelihood's first `rows` rows, for code that must not see a later one. */
export function firstRows(data: RowData, rows: number): RowData {
  const end = data.lags + rows;
  if (end === data.y.length) return data;
  const cut = (column: Float64Array): Float64Array => column.subarray(0, end);
  const { y, x, columns, returns, lags } = data;
  return {
    y: cut(y),
    x: mapColumns(x, cut),
    columns: mapColumns(columns, cut),
    returns: returns && cut(returns),
    lags,
  };
}

export function mapColumns(
  columns: RowData['x'],
  change: (column: Float64Array, name: string) => Float64Array,
): RowData['x'] {
  return Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [name, change(column, name)]),
  );
}
