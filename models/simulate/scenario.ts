import {
  checkInteger,
  checkNumber,
  checkOptions,
  coefficientNames,
  InputError,
  lagsOf,
  sliceSeries,
  toSeries,
  type Mean,
  type Random,
  type Series,
} from 'breakwise';

/** What produced a series. */
export interface Truth {
  /** The 1-based row of each later regime's first value, ascending. */
  breaks: readonly number[];
  /** By name: one value for the whole series, or one for each regime. */
  parameters: Readonly<Record<string, number | readonly number[]>>;
}

/** A Gaussian regression with given coefficients, variances and breaks, in the series' own units. */
export interface Scenario extends Truth {
  mean: Mean;
  rows: number;
}

/** Rows run in the first regime and dropped, so that the series starts in its steady state. */
const RUN_IN = 1000;

/** With a template, the first lags and the other columns are its own, and there is no run-in. */
export function simulateScenario(scenario: Scenario, random: Random, template?: Series): Series {
  const { mean, rows, breaks } = scenario;
  const regimes = regimesOf(scenario);
  const lags = lagsOf(mean);
  const dropped = template ? 0 : lags + RUN_IN;
  const base = template ?? toSeries(new Float64Array(dropped + rows));
  const values = base.values.slice();
  const growing = { ...base, values };
  for (let t = lags, regime = 0; t < values.length; t++) {
    while (t + 1 - dropped >= breaks[regime]) regime++;
    const level = regimes[regime];
    let y = level[0] + Math.sqrt(level[level.length - 1]) * random.normal();
    // A term may read the whole series when it is made, so it is made afresh for each row.
    mean.terms.forEach((term, j) => (y += level[j + 1] * term.column(growing)(t)));
    if (!Number.isFinite(y)) {
      throw new InputError(
        `The series overflows in regime ${regime + 1}. Choose coefficients that are not explosive.`,
      );
    }
    values[t] = y;
  }
  return sliceSeries(growing, dropped);
}

/** Each regime's coefficients, then its variance. */
function regimesOf({ mean, rows, breaks, parameters }: Scenario): number[][] {
  breaks.forEach((row, k) => {
    checkInteger(`Break ${k + 1}'s row`, row, { min: (breaks[k - 1] ?? 1) + 1, max: rows });
  });
  const names = [...coefficientNames(mean), 'variance'];
  checkOptions(`The ${mean.name} mean`, parameters, names);
  const count = breaks.length + 1;
  const paths = names.map((name) => {
    const given = parameters[name];
    if (given === undefined) {
      throw new InputError(`No value is given for ${name}. Give each of ${names.join(', ')}.`);
    }
    const values = [given].flat();
    if (values.length !== 1 && values.length !== count) {
      throw new InputError(
        `${name} has ${values.length} values. Give one, or one for each regime: there are ${count}.`,
      );
    }
    return values.map((value) => checkNumber(name, value, name === 'variance' ? { above: 0 } : {}));
  });
  return Array.from({ length: count }, (_, k) => paths.map((values) => values[k] ?? values[0]));
}
