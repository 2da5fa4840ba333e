import {
  BreakColumns,
  InputError,
  type Posterior,
  type PosteriorSource,
  type Random,
  type Series,
} from 'breakwise';
import type { Truth } from './scenario.js';

export interface Outcome extends Truth {
  series: Series;
  /** Draws from the prior that were passed over because their series exploded. */
  discarded: number;
}

/** A draw from the prior has exploded beyond this multiple of the template's size. */
const EXPLODED = 1e4;
/** No more than this many rows are simulated in search of a draw that has not. */
const MOST_ROWS_TRIED = 2e7;
const MOST_TRIES = 10_000;

/** A series shaped like `template`, from the given position or else from one drawn from the prior. */
export function simulateModel(
  model: PosteriorSource,
  template: Series,
  random: Random,
  given?: object,
): Outcome {
  const posterior = model.bind(template);
  const largest = template.values.reduce((most, x) => Math.max(most, Math.abs(x)), 1);
  const bound = given ? Number.MAX_VALUE : EXPLODED * largest;
  const tries = given ? 1 : Math.min(MOST_TRIES, Math.ceil(MOST_ROWS_TRIED / posterior.rows));
  for (let discarded = 0; discarded < tries; discarded++) {
    const position = given ?? posterior.drawPrior?.(random, posterior.rows);
    const values = position && posterior.simulate?.(position, random);
    if (!position || !values) {
      const missing = position ? 'simulate' : 'drawPrior';
      throw new InputError(`${model.name} cannot be simulated from: it defines no ${missing}.`);
    }
    if (values.every((x) => Math.abs(x) <= bound)) {
      return { series: { ...template, values }, ...truthOf(posterior, position), discarded };
    }
  }
  throw new InputError(
    given
      ? 'The series is not finite at this position. Check its parameters.'
      : `${tries} draws from the prior of ${model.name} all exploded. Use fewer rows, lags or breaks.`,
  );
}

/** A position in the user's units. Every slot inside the sample is listed, a spare too. */
function truthOf(posterior: Posterior, position: object): Truth {
  const { variables, rows, lags, breaks: layout = { parameters: [], slots: 0 } } = posterior;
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
