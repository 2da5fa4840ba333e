// Results of every kind to report on.
import { backtest, breakVariables, forecast, Random, toSeries } from 'breakwise';
import { converged } from 'breakwise/diagnostics';
import { ar, constant, ols } from 'breakwise/models';
import { toyData, toyModel } from '../../support/toy-model.js';

export const MARKUP = `</title></text></svg><img src=x onerror="alert(1)"><script>alert('&amp;')</script>`;

export function days(count) {
  const dayOf = (i) => new Date(Date.UTC(2000, 0, 1 + i)).toISOString().slice(0, 10);
  return Array.from({ length: count }, (_, i) => dayOf(i));
}

/** Unit noise whose level rises by 3 at row `rows / 2 + 1`. */
export function shifted(rows = 200, options = { dates: days(rows) }) {
  const random = new Random(1);
  const values = Float64Array.from(
    { length: rows },
    (_, t) => random.normal() + (t < rows / 2 ? 0 : 3),
  );
  return toSeries(values, options);
}

/**
 * Independent draws with known answers. The first `changing` parameters rise from 0 to 3 within two
 * rows of the series' shift, and the others stay at 0.
 */
export function breakFit({
  series = shifted(),
  parameters = ['level', 'noise'],
  changing = 1,
  spares = 1,
  chainCount = 2,
  length = 100,
  ...fields
} = {}) {
  const random = new Random(2);
  const n = series.values.length;
  const breaks = { parameters, slots: 1 + spares };
  const spare = (value) => new Array(spares).fill(value);
  const draw = (_, i) => [
    random.normal(),
    n / 2 + 1 + ((i % 5) - 2),
    ...spare(n + 1),
    ...parameters.flatMap((_, j) => {
      const level = 0.1 * random.normal();
      const after = j < changing ? level + 3 : level;
      return [level, after, ...spare(after)];
    }),
    ...parameters.flatMap((_, j) => [Number(j < changing), ...spare(0)]),
  ];
  const chains = Array.from({ length: chainCount }, () =>
    Float64Array.from(Array.from({ length }, draw).flat()),
  );
  return {
    ...{ kind: 'bayesian', model: 'mine', sampler: 'gibbs', series, n, breaks, seed: 1 },
    ...{ warmup: 0, thin: 1, acceptance: 1, converged: true, warnings: [], details: {} },
    verdict: { converged: true, maxRhat: 1.002, minEssBulk: 500, minEssTail: 450, problems: [] },
    draws: { variables: breakVariables(breaks), chains },
    ...fields,
  };
}

const inline = { workers: 0, seed: 1 };

export const plainFit = (options = { until: converged() }) =>
  toyModel().fit(toyData, { ...inline, ...options });
export const olsFit = (series = shifted()) => ols({ mean: ar(1) }).fit(series, inline);
export const olsForecast = (series = shifted(), horizons = [1, 5]) =>
  forecast(ols({ mean: ar(1) }), series, { ...inline, horizons });
export const olsBacktest = (series = shifted(), [first, second] = ['flat', 'lagged']) =>
  backtest({ [first]: ols({ mean: constant() }), [second]: ols({ mean: ar(1) }) }, series, {
    ...inline,
    holdout: 60,
  });

/** Every kind of result, with markup wherever a user's text can go. */
export async function markedUp() {
  const dates = days(200).map((day) => `<b>${day}`);
  const series = { ...shifted(200, { name: MARKUP, dates }), notes: [MARKUP] };
  const fit = breakFit({
    ...{ series, model: MARKUP, sampler: MARKUP, warnings: [MARKUP] },
    parameters: [MARKUP, '../../<i>\u0000\uffff'],
    details: { [MARKUP]: MARKUP, table: [{ [MARKUP]: MARKUP }] },
  });
  return [
    fit,
    await olsFit(series),
    await olsForecast(series),
    await olsBacktest(series, ['<u>&', MARKUP]),
  ];
}
