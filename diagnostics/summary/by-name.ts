import {
  BreakColumns,
  checkChoice,
  checkInteger,
  checkOptions,
  indexOfMoment,
  InputError,
  printable,
  selectedRow,
  type BayesianFit,
} from 'breakwise';
import { eachOf, evenly } from './draws.js';
import { layoutOf, occurrencesIn } from './layout.js';

/** One parameter's draws. The chains are end to end, so entry i of two parameters is one draw. */
export interface ParameterDraws {
  /** At the first row on or after a date; or without dates, at a row counted from 1. */
  at(moment: string | number): Float64Array;
  /** At the last row, from which a forecast starts. */
  last(): Float64Array;
  /**
   * In a regime counted from 1, or from the end by −1, −2, ..., where a break in any parameter starts
   * one. Draws without that regime are left out, and with `of` all that have not exactly so many.
   */
  inRegime(regime: number, options?: { of?: number }): Float64Array;
  /** For each of at most `draws` evenly spaced draws (default: 200), its value at each row of the likelihood. */
  paths(options?: { draws?: number }): Float64Array[];
}

const PATHS = 200;

/** The draws of a parameter by name: at a date, in a regime or along the path. */
export function drawsOf<Name extends string>(
  fit: BayesianFit<Name>,
  name: NoInfer<Name>,
): ParameterDraws {
  if (fit?.kind !== 'bayesian' || !fit.draws) {
    throw new InputError('drawsOf takes a Bayesian fit itself, awaited, and not its summary.');
  }
  const columns = new BreakColumns(layoutOf(fit));
  const columnIn = locate(fit, columns, name);
  const all = eachOf(fit.draws);
  const last = fit.series.values.length;
  const valueAt = (draw: Float64Array, row: number): number =>
    draw[columnIn(columns.regimeAt(draw, 0, row))];
  const atRow = (row: number): Float64Array => Float64Array.from(all, (draw) => valueAt(draw, row));
  return {
    at: (moment) => atRow(rowOf(fit, moment)),
    last: () => atRow(last),
    inRegime(regime, options = {}) {
      checkOptions('inRegime', options, ['of']);
      const { of } = options;
      if (of !== undefined) checkInteger('of', of, { min: 1 });
      if (!Number.isInteger(regime) || regime === 0) {
        throw new InputError(`Regimes count from 1, or back from -1, and ${regime} is neither.`);
      }
      const values = all.flatMap((draw) => {
        const ends = [...occurrencesIn(draw, columns).map(({ row }) => row - 1), last];
        const end = ends.at(regime > 0 ? regime - 1 : regime);
        return end === undefined || ends.length !== (of ?? ends.length) ? [] : valueAt(draw, end);
      });
      if (values.length > 0) return Float64Array.from(values);
      throw new InputError(
        `No draw has a regime ${regime}${of ? ` of ${of}` : ''}. summarize(fit).regimes says how many there are.`,
      );
    },
    paths(options = {}) {
      checkOptions('paths', options, ['draws']);
      const count = checkInteger('draws', options.draws ?? PATHS, { min: 1 });
      return evenly(all, count).map((draw) =>
        new Float64Array(fit.n).map((_, row) => valueAt(draw, last - fit.n + row + 1)),
      );
    },
  };
}

/** The column of a name between any two slots. One outside the layout holds throughout. */
function locate(
  { breaks, draws: { variables } }: BayesianFit,
  columns: BreakColumns,
  name: string,
): (segment: number) => number {
  const parameters = breaks?.parameters ?? [];
  const derived = breaks?.derived ?? [];
  checkChoice('parameter', name, [...parameters, ...derived, ...variables.slice(columns.width)]);
  if (derived.includes(name)) return (segment) => columns.derived(segment, derived.indexOf(name));
  const j = parameters.indexOf(name);
  const fixed = variables.indexOf(name, columns.width);
  return (segment) => (j < 0 ? fixed : columns.level(segment, j));
}

/** The row of `series.values`, from 1. */
function rowOf({ series, n }: BayesianFit, moment: string | number): number {
  const { dates, values } = series;
  const text = String(moment);
  const labelled = dates?.findIndex((date) => date === text || date.startsWith(`${text}-`)) ?? -1;
  const index = labelled >= 0 ? labelled : indexOfMoment(series, moment, 'at');
  const isEarly =
    labelled < 0 && dates && indexOfMoment({ ...series, dates: [text] }, dates[0], 'at') > 0;
  if (!isEarly && index >= values.length - n && index < values.length) return index + 1;
  const label = (i: number): string => dates?.[i] ?? `row ${selectedRow(series, i + 1)}`;
  throw new InputError(
    `${printable(text)} is outside the fit, which runs from ${label(values.length - n)} to ${label(values.length - 1)}.`,
  );
}
