import { sliceSeries, type FrequentistFit, type Series } from 'breakwise';
import { garch, har, harx } from 'breakwise/models';
import { average } from 'breakwise/numerics';
import { logMeasure, readSp500, readSpyDays, type Measure } from '../data.js';
import { beside, table } from '../markdown.js';
import { finishBacktest, inFlight } from '../pieces.js';
import { ESTIMATES, LOSSES } from '../published/garch.js';
import { statusOf, type Context, type Findings, type Study } from '../study.js';

const FIRST_DAY = '2008-02-01';
const LAST_FITTED_DAY = '2013-01-31';
const HOLDOUT = 100;
const MEASURES = ['rv', 'bv', 'tv', 'qv'] as const;
const MEAN = harx(har([1, 5, 22], { logOfAverage: true }));

/** The paper prints HMSE and HMAE for variances, but its figures are those of the logs. */
const LOSSES_OF_LOGS: Record<keyof typeof LOSSES, (actual: number, forecast: number) => number> = {
  mse: (actual, forecast) => (actual - forecast) ** 2,
  mae: (actual, forecast) => Math.abs(actual - forecast),
  hmse: (actual, forecast) => (1 - actual / forecast) ** 2,
  hmae: (actual, forecast) => Math.abs(1 - actual / forecast),
};

interface Measured {
  measure: Measure;
  series: Series;
}

export const garchStudy: Study = {
  title: 'The HARX-GJR-GARCH model of Chin et al.',
  async run(context) {
    const holdout = Math.min(context.holdout, HOLDOUT);
    const days = await readSpyDays(context, 'spy-5min-utc.csv', '5min');
    const spy = MEASURES.map((measure) => ({ measure, series: logMeasure(days, measure) }));
    const parts = [
      await estimates(await readMeasures(context, 0)),
      await losses(context, 'sp500', await readMeasures(context, holdout), holdout),
      await losses(context, 'spy', spy, holdout),
    ];
    return {
      sections: parts.flatMap(({ sections }) => sections),
      statuses: parts.flatMap(({ statuses }) => statuses),
    };
  },
};

/** The two measures that the S&P 500's file has, over the paper's sample and `further` days. */
function readMeasures(context: Context, further: number): Promise<Measured[]> {
  return inFlight(context, ['rv', 'bv'] as const, async (measure) => {
    const all = await readSp500(context, { column: measure, returns: 'ret', from: FIRST_DAY });
    const fitted = (all.dates ?? []).filter((date) => date <= LAST_FITTED_DAY).length;
    return { measure, series: sliceSeries(all, 0, fitted + further) };
  });
}

async function estimates(measured: Measured[]): Promise<Findings> {
  const columns = await Promise.all(
    (['skew-t', 'normal'] as const).flatMap((errors) =>
      measured.map(async ({ measure, series }) => ({
        label: `${measure}, ${errors}`,
        fit: await garch({ mean: MEAN, errors }).fit(series),
        published: ESTIMATES[errors][measure],
      })),
    ),
  );
  const rows = Object.keys(columns[0].published).map((name) => [
    name,
    ...columns.map(({ fit, published }) => beside(figureOf(fit, name), published[name], 3)),
  ]);
  const caption = `Estimates for the S&P 500, from ${FIRST_DAY} to ${LAST_FITTED_DAY}. AIC is per row.`;
  return {
    sections: [table(caption, ['Parameter', ...columns.map(({ label }) => label)], rows)],
    statuses: columns.map(({ label, fit }) => statusOf(label, fit)),
  };
}

function figureOf({ estimates, aic, n }: FrequentistFit, name: string): number | undefined {
  if (name === 'aic') return aic / n;
  return name === 'logSkew' ? Math.log(estimates.skew?.value) : estimates[name]?.value;
}

/** Forecasts each measure, and scores the forecasts against every measure in turn. */
async function losses(
  context: Context,
  sample: 'sp500' | 'spy',
  measured: Measured[],
  holdout: number,
): Promise<Findings> {
  const runs = await inFlight(context, measured, ({ measure, series }) =>
    finishBacktest(context, {
      name: `garch/${sample}-${measure}`,
      series,
      models: { garch: garch({ mean: MEAN, errors: 'skew-t' }) },
      plan: { holdout, window: series.values.length - holdout },
      digest: (run) => ({ means: run.models[0].forecasts.map(({ mean }) => mean) }),
    }),
  );
  const rows = (['mse', 'mae', 'hmse', 'hmae'] as const).flatMap((loss) =>
    measured.map(({ measure, series }) => {
      const actual = series.values.subarray(-holdout);
      const cells = runs.map(({ means }, i) => {
        const ours = average(means.map((mean, t) => LOSSES_OF_LOGS[loss](actual[t], mean)));
        return beside(ours, LOSSES[loss][measure][i], 4);
      });
      return [loss.toUpperCase(), measure, ...cells];
    }),
  );
  const { dates = [] } = measured[0].series;
  const caption = `Losses of each measure's skew-t model on ${sample === 'spy' ? 'SPY' : 'the S&P 500'}: ${holdout} one-day forecasts, to ${dates.at(-1)}.`;
  const header = ['Loss', 'Against', ...measured.map(({ measure }) => measure)];
  return { sections: [table(caption, header, rows)], statuses: runs };
}
