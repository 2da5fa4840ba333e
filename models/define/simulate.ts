// New series from a user's model.
import { InputError, type Random, type Series } from 'breakwise';
import { variance } from 'breakwise/numerics';
import type { Definition } from './definition.js';
import {
  findOutcomes,
  isProper,
  rowDensity,
  tabulate,
  type Outcomes,
} from './forecast/outcomes.js';
import { describeValues, type Values } from './parameters.js';
import { rowData } from './rows.js';
import { NO_STATE, stateAt } from './state.js';

/**
 * A copy of the series' values in which every row of the likelihood is drawn in turn, with its
 * regressors and its state rebuilt from the rows drawn before it.
 */
export function simulateRows(
  definition: Definition,
  series: Series,
  parametersAt: (t: number) => Values,
  random: Random,
): Float64Array {
  const growing = { ...series, values: series.values.slice() };
  const data = rowData(definition, growing);
  for (let t = data.lags, state = NO_STATE; t < data.y.length; t++) {
    for (const term of definition.mean?.terms ?? []) data.x[term.name][t] = term.column(growing)(t);
    state = stateAt(definition.state, state, parametersAt(t), data, t);
    data.y[t] = definition.simulate?.(parametersAt(t), data, t, random, state) ?? NaN;
    if (!Number.isFinite(data.y[t])) {
      throw new InputError(
        `simulate gave ${data.y[t]} at row ${t + 1}. It must return a finite number.`,
      );
    }
  }
  return data.y;
}

/**
 * A `simulate` from the likelihood alone: each row is drawn from a table of its density, as in a forecast.
 * The real series tells what kind of values a row takes, so it cannot be a mere template.
 */
export function simulateByTable(definition: Definition, series: Series): Definition['simulate'] {
  let [outcomes, scale]: [Outcomes?, number?] = [];
  return (values, data, t, random, state) => {
    const density = rowDensity(definition, values, data, t, state);
    scale ??= Math.sqrt(variance(series.values)) || 1;
    const guess = { centre: series.values[t], scale };
    try {
      outcomes ??= findOutcomes(series.values, (each) => [tabulate(density, each, guess).mass]);
      const table = tabulate(density, outcomes, guess);
      if (isProper(table)) return table.quantile(random.uniform());
    } catch {
      // It has no proper table either way.
    }
    throw new InputError(
      `With ${describeValues(values)}, the likelihood of row ${t + 1} was not found to add up to 1. ` +
        'Keep its constants, or give the model a simulate.',
    );
  };
}
