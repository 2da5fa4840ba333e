import { recursiveEstimates, scoreBacktest } from 'breakwise/diagnostics';
import { ahar, combination, har, lhar, ols } from 'breakwise/models';
import type { Series } from 'breakwise';
import { INDICES, readIndex, readSp500 } from '../data.js';
import { beside, table } from '../markdown.js';
import { finishBacktest, inFlight } from '../pieces.js';
import { LOSSES, TESTS } from '../published/combinations.js';
import type { Context, Study } from '../study.js';

const SAMPLE = { from: '2012-01-01', to: '2016-02-04' };
const HOLDOUT = 300;
const SYMBOLS = ['SPX', 'DJI', 'RUT', 'IXIC'] as const;
/** In the order of the paper's tables. */
const WEIGHTS = ['msfe', 'roc', 'roc-location', 'equal', 'location'] as const;
/** The paper prints three windows of returns for LHAR, but its figures are those of two. */
const MEANS = { har: har(), lhar: lhar([1, 5]), ahar: ahar() };

interface Case {
  symbol: (typeof SYMBOLS)[number];
  mean: keyof typeof MEANS;
  series: Series;
}

type Scored = Awaited<ReturnType<typeof backtestCase>>;

export const combinations: Study = {
  title: 'The stability tests and forecast combinations of the 2018 paper',
  async run(context) {
    const cases = await readCases(context);
    const scored = await inFlight(context, cases, (one) => backtestCase(context, one));
    return {
      sections: [testTable(cases), lossTable('mse', scored), lossTable('qlike', scored)],
      statuses: scored,
    };
  },
};

async function readCases(context: Context): Promise<Case[]> {
  const cases: Case[] = [];
  for (const symbol of SYMBOLS.filter((name) => context.symbols.includes(name))) {
    // The file has no returns for the Russell, which leaves it the plain HAR.
    const hasReturns = symbol !== 'RUT';
    const options = { ...SAMPLE, returns: hasReturns ? 'ret' : undefined };
    const series = await (symbol === 'SPX'
      ? readSp500(context, options)
      : readIndex(context, symbol, options));
    const means: Case['mean'][] = hasReturns ? ['har', 'lhar', 'ahar'] : ['har'];
    cases.push(...means.map((mean) => ({ symbol, mean, series })));
  }
  return cases;
}

async function backtestCase(context: Context, one: Case) {
  const mean = MEANS[one.mean];
  const combined = WEIGHTS.map((weights) => [weights, combination({ mean, weights })] as const);
  const scores = await finishBacktest(context, {
    name: `combinations/${one.symbol}-${one.mean}`,
    series: one.series,
    models: { expanding: ols({ mean }), ...Object.fromEntries(combined) },
    plan: { holdout: Math.min(context.holdout, HOLDOUT) },
    digest: (run) => ({ comparisons: scoreBacktest(run).comparisons }),
  });
  return { ...one, ...scores };
}

function testTable(cases: Case[]): string {
  const rows = cases.map(({ symbol, mean, series }) => {
    const { statistic, pValue } = recursiveEstimates(MEANS[mean], series);
    const published = TESTS[mean][symbol];
    return [
      INDICES[symbol],
      mean,
      beside(statistic, published[0], 3),
      beside(pValue, published[1], 4),
    ];
  });
  return table('The recursive estimates test.', ['Index', 'Mean', 'Statistic', 'p-value'], rows);
}

function lossTable(loss: keyof typeof LOSSES, scored: Scored[]): string {
  const rows = scored.flatMap(({ symbol, mean, comparisons }) =>
    comparisons
      .filter((comparison) => comparison.loss === loss)
      .map(({ models, confidenceSet }) => [
        INDICES[symbol],
        mean,
        ...models.map(({ model, meanLoss }, i) => {
          const mark = confidenceSet.included.includes(model) ? '' : ' †';
          return beside(meanLoss, LOSSES[loss][mean][symbol][i], 4) + mark;
        }),
      ]),
  );
  const caption = `${loss.toUpperCase()} of one-day forecasts. † marks those outside our 90% model confidence set.`;
  return table(caption, ['Index', 'Mean', 'expanding', ...WEIGHTS], rows);
}
