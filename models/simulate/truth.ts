import {
  BreakColumns,
  checkInteger,
  checkNumber,
  checkOptions,
  InputError,
  type BreakLayout,
  type Posterior,
} from 'breakwise';

/** What produced a series. */
export interface Truth {
  /** The 1-based row of each later regime's first value, ascending. */
  breaks: readonly number[];
  /** By name: one value for the whole series, or one for each regime. */
  parameters: Readonly<Record<string, number | readonly number[]>>;
}

const NO_BREAKS: BreakLayout = { parameters: [], slots: 0 };

/** Each regime's values, in the order of `names`. The first `lags` rows belong to no regime. */
export function regimesOf(
  { breaks, parameters }: Truth,
  names: readonly string[],
  rows: number,
  lags = 0,
): number[][] {
  if (!Array.isArray(breaks)) throw new InputError('breaks must be a list of rows.');
  breaks.forEach((row, k) => {
    checkInteger(`Break ${k + 1}'s row`, row, { min: (breaks[k - 1] ?? lags + 1) + 1, max: rows });
  });
  checkOptions('The list of parameters', parameters, names);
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
    return values.map((value) => checkNumber(name, value));
  });
  return Array.from({ length: count }, (_, k) => paths.map((values) => values[k] ?? values[0]));
}

/** A draw with these breaks and parameters. Slots left over lie after the last row. */
export function drawOf(truth: Truth, posterior: Posterior): Float64Array {
  const { variables, rows, lags, breaks: layout = NO_BREAKS } = posterior;
  const columns = new BreakColumns(layout);
  const names = [...layout.parameters, ...variables.slice(columns.width)];
  const regimes = regimesOf(truth, names, lags + rows, lags);
  if (truth.breaks.length > layout.slots) {
    throw new InputError(
      `The model has room for ${layout.slots} breaks, and ${truth.breaks.length} are given.`,
    );
  }
  const draw = new Float64Array(variables.length);
  const level = (k: number, j: number): number => regimes[Math.min(k, regimes.length - 1)][j];
  for (let k = 0; k <= layout.slots; k++) {
    if (k < layout.slots) draw[columns.row(k)] = truth.breaks[k] ?? lags + rows + 1;
    layout.parameters.forEach((_, j) => {
      draw[columns.level(k, j)] = level(k, j);
      if (k < layout.slots) draw[columns.changed(k, j)] = +(level(k, j) !== level(k + 1, j));
    });
  }
  draw.set(regimes[0].slice(layout.parameters.length), columns.width);
  return draw;
}

/** A position in the user's units. Every slot inside the sample is listed, a spare too. */
export function truthOf(position: object, posterior: Posterior): Truth {
  const { variables, rows, lags, breaks: layout = NO_BREAKS } = posterior;
  const draw = new Float64Array(variables.length);
  posterior.record(position, rows, draw);
  const columns = new BreakColumns(layout);
  const slots = Array.from({ length: layout.slots }, (_, slot) => slot);
  const used = slots.filter((slot) => draw[columns.row(slot)] <= lags + rows);
  const regimes = [0, ...used.map((slot) => slot + 1)];
  const breaking = layout.parameters.map((name, j) => {
    return [name, regimes.map((regime) => draw[columns.level(regime, j)])];
  });
  const others = variables.map((name, i) => [name, draw[i]]).slice(columns.width);
  return {
    breaks: used.map((slot) => draw[columns.row(slot)]),
    parameters: Object.fromEntries([...breaking, ...others]),
  };
}
