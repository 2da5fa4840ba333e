// A likelihood does not say which values it is a distribution over, so the candidates are tried.
import { InputError } from 'breakwise';
import { quantileOfSorted, sorted } from 'breakwise/numerics';
import type { Definition } from '../definition.js';
import { describeValues, type Values } from '../parameters.js';
import type { RowData } from '../rows.js';
import type { StateValues } from '../state.js';
import { countTable } from './count-table.js';
import { densityTable } from './density-table.js';
import type { Guess, LogDensity, Table } from './table.js';

/** The values that a row can take. */
export interface Outcomes {
  whole: boolean;
  lower: number;
  upper: number;
}

const CANDIDATES: Outcomes[] = [
  { whole: false, lower: -Infinity, upper: Infinity },
  { whole: true, lower: -Infinity, upper: Infinity },
  { whole: true, lower: 0, upper: Infinity },
  { whole: false, lower: 0, upper: Infinity },
  { whole: true, lower: 0, upper: 1 },
  { whole: false, lower: 0, upper: 1 },
];
/** A table is trusted if its mass is this close to 1. */
const MASS_TOLERANCE = 0.002;
const FINE_SPACING = 1 / 32;

/** Row t's density, which writes each value tried into `data.y`. Under a total, it is what the row adds. */
export function rowDensity(
  { logLikelihood, totalLogLikelihood: total = () => NaN }: Definition,
  values: Values,
  data: RowData,
  t: number,
  state: StateValues,
): LogDensity {
  const before = logLikelihood ? 0 : total(values, data, t);
  return (value) => {
    data.y[t] = value;
    try {
      return logLikelihood
        ? logLikelihood(values, data, t, state)
        : total(values, data, t + 1) - before;
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      throw new InputError(
        `In a forecast, the likelihood failed at y = ${value}, with ${describeValues(values)}: ` +
          `${String(cause)}. Return -Infinity for a value that is impossible.`,
        { cause },
      );
    }
  };
}

/** A likelihood on these outcomes alone. Outside its support it may well be NaN. */
export function restricted(logDensity: LogDensity, { lower, upper }: Outcomes): LogDensity {
  return (value) => {
    const log = value >= lower && value <= upper ? logDensity(value) : -Infinity;
    return log < Infinity ? log : -Infinity;
  };
}

export function tabulate(logDensity: LogDensity, outcomes: Outcomes, guess: Guess): Table {
  const build = outcomes.whole ? countTable : densityTable;
  const own = restricted(logDensity, outcomes);
  const table = build(own, guess);
  return isProper(table) ? table : build(own, guess, FINE_SPACING);
}

export function isProper({ mass }: Pick<Table, 'mass'>): boolean {
  return Math.abs(mass - 1) <= MASS_TOLERANCE;
}

/**
 * The first candidate that holds the series, and on which the next row's likelihood adds up to 1.
 * `masses` gives what it adds up to under a few draws.
 */
export function findOutcomes(
  values: Float64Array,
  masses: (outcomes: Outcomes) => number[],
): Outcomes {
  let closest = Infinity;
  for (const outcomes of CANDIDATES) {
    const { whole, lower, upper } = outcomes;
    if (!values.every((y) => y >= lower && y <= upper && (!whole || Number.isInteger(y)))) continue;
    const mass = quantileOfSorted(sorted(masses(outcomes)), 0.5);
    if (isProper({ mass })) return outcomes;
    if (Math.abs(Math.log(mass)) <= Math.abs(Math.log(closest))) closest = mass;
  }
  throw new InputError(
    `The model cannot forecast: over the values of the next row, its likelihood adds up to ` +
      `${closest.toPrecision(3)} and not 1. Return the whole log density of y[t], with its constants ` +
      'and any Jacobian, and -Infinity outside its support. It must not read a row after t.',
  );
}
