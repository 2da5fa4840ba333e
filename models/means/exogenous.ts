import { checkInteger, InputError, portable, type Mean, type Series, type Term } from 'breakwise';
import { extend } from './extend.js';
import { columnOf } from './inputs.js';

/** Adds columns of the series to a mean, untransformed, from the same row or from `lag` earlier. */
export const withExogenous = portable(
  'breakwise/models',
  'withExogenous',
  (base: Mean, columns: readonly string[], lag: number = 0): Mean => {
    checkInteger('The lag of the exogenous columns', lag, { min: 0, max: 10_000 });
    if (!Array.isArray(columns) || columns.some((name) => typeof name !== 'string')) {
      throw new InputError('Give the exogenous columns as a list of names.');
    }
    const terms = columns.map((name) => exogenousTerm(name, lag));
    return { ...extend('exog', base, terms), name: [base.name, ...columns].join(' + ') };
  },
);

function exogenousTerm(name: string, lag: number): Term {
  const read = (series: Series): Float64Array =>
    columnOf(series, name, 'The mean reads a regressor');
  return {
    name,
    lags: lag,
    knownAhead: (series) => lag + read(series).length - series.values.length,
    column(series) {
      const column = read(series);
      return (t) => column[t - lag];
    },
  };
}
