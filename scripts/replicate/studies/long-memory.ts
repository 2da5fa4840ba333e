import type { Series } from 'breakwise';
import { backtestLosses, dieboldMariano } from 'breakwise/diagnostics';
import { arfima, ols } from 'breakwise/models';
import { average } from 'breakwise/numerics';
import { logMeasure, readIndex, readSpyDays } from '../data.js';
import { beside, fixed, table } from '../markdown.js';
import { finishBacktest, inFlight } from '../pieces.js';
import { CONTESTS, ESTIMATES } from '../published/long-memory.js';
import { fifthOf, statusOf, type Context, type Study } from '../study.js';

const SAMPLE = { from: '2006-01-03', to: '2020-05-08' };
const REGIMES = {
  'pre-crisis': { ...SAMPLE, to: '2008-09-02' },
  crisis: { from: '2008-09-03', to: '2009-05-27' },
  'post-crisis': { ...SAMPLE, from: '2009-05-28' },
};
const HORIZONS = [1, 5, 22];
const INTERVALS = ['1min', '2min', '3min', '5min', '10min'];
const MODELS = { har: ols(), arfima: arfima({ order: [1, 1] }) };
const HEADER = ['Forecasts', 'HAR', 'ARFIMA', 'p-value', 'Long-run p-value'];

export const longMemory: Study = {
  title: "HAR against ARFIMA, of Marjanovič's thesis",
  async run(context) {
    const nasdaq = await readIndex(context, 'IXIC', SAMPLE);
    const days = await readSpyDays(context, 'spy-1min.csv', INTERVALS);
    const whole = await contest(context, 'whole', nasdaq, HORIZONS);
    const regimes = await inFlight(context, Object.entries(REGIMES), async ([name, dates]) =>
      contest(context, name, await readIndex(context, 'IXIC', dates)),
    );
    const intervals = await inFlight(context, INTERVALS, (interval) => {
      const sampled = days.filter(({ every }) => every === interval);
      return contest(context, interval, logMeasure(sampled, 'rv'));
    });
    const fitted = await estimates(nasdaq);
    return {
      sections: [
        fitted.table,
        table(
          'RMSE on the Nasdaq, with Diebold-Mariano tests.',
          ['Horizon', ...HEADER],
          whole.rows,
        ),
        table(
          'One day ahead, within each market regime.',
          ['Regime', ...HEADER],
          regimes.flatMap(({ rows }) => rows),
        ),
        table(
          'One day ahead on SPY, by sampling interval.',
          ['Interval', ...HEADER],
          intervals.flatMap(({ rows }) => rows),
        ),
      ],
      statuses: [...fitted.statuses, whole, ...regimes, ...intervals],
    };
  },
};

async function estimates(series: Series) {
  const names = ['har', 'arfima'] as const;
  const fits = await Promise.all(names.map((model) => MODELS[model].fit(series)));
  const rows = names.map((model, i) => [
    model,
    Object.entries(ESTIMATES[model])
      .map(([name, published]) => `${name} ${beside(fits[i].estimates[name].value, published, 3)}`)
      .join(', '),
  ]);
  const caption = `Estimates for the Nasdaq, from ${SAMPLE.from} to ${SAMPLE.to}.`;
  return {
    table: table(caption, ['Model', 'Estimates'], rows),
    statuses: names.map((model, i) => statusOf(model, fits[i])),
  };
}

/** Both models forecast the last fifth of a series from a rolling window. A row for each horizon. */
async function contest(context: Context, name: string, series: Series, horizons = [1]) {
  const holdout = fifthOf(context, series);
  const { squaredErrors, ...status } = await finishBacktest(context, {
    name: `long-memory/${name}`,
    series,
    models: MODELS,
    plan: { holdout, horizons, window: series.values.length - holdout },
    digest: (run) => ({
      squaredErrors: horizons.map((horizon) => backtestLosses(run, { horizon }).columns),
    }),
  });
  const rows = horizons.map((horizon, i) =>
    contestRow(horizons.length > 1 ? `horizon ${horizon}` : name, horizon, squaredErrors[i]),
  );
  return { ...status, rows };
}

/** The thesis's test ignores the overlap of multi-step errors, so the long-run one is given too. */
function contestRow(label: string, horizon: number, squaredErrors: number[][]): string[] {
  const [first, second] = squaredErrors;
  const published = CONTESTS[label];
  return [
    label,
    String(first.length),
    ...squaredErrors.map((errors, i) => beside(Math.sqrt(average(errors)), published[i], 4)),
    beside(dieboldMariano(first, second, { variance: 'sample' }).pValue, published[2], 3),
    fixed(dieboldMariano(first, second, { horizon }).pValue, 3),
  ];
}
