import { backtest } from 'breakwise';
import { createModel } from 'breakwise/models';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { marketColumns, seriesOf } from '../../support/volatility.js';

const ROWS = 190;
const HOLDOUT = 12;

const MEANS = [
  'har',
  'har+logavg',
  'lhar',
  'ahar',
  'harx',
  'harj',
  'shar',
  'harq',
  'ar:2',
  'constant',
];
const WEIGHTS = ['equal', 'location', 'msfe', 'roc', 'roc-location'];
const CASES = [
  ...MEANS.map((mean) => ['ols', { mean }]),
  ['ols', { exog: ['vix'] }],
  ['ols', { exog: ['vix'], exogLag: 2 }],
  ...WEIGHTS.map((weights) => [`combine:${weights}`, { mean: 'harx' }]),
  ['arfima', { order: '1,0' }],
  ['garch', { mean: 'harx', errors: 't' }],
];

/** What was forecast at the origins up to `cut`, without anything that depends on the outcome. */
async function forecastsUpTo(cut, model, columns, options) {
  const settings = {
    holdout: HOLDOUT,
    horizons: [1, 4],
    risk: {},
    seed: 1,
    workers: 0,
    ...options,
  };
  const { models } = await backtest(model, seriesOf(columns), settings);
  const forecasts = models[0].forecasts.map(({ origin, horizon, mean, sd, q05, q95, risk }) => {
    return { origin, horizon, mean, sd, q05, q95, valueAtRisk: risk?.valueAtRisk };
  });
  return [
    forecasts.filter(({ origin }) => origin <= cut),
    forecasts.filter(({ origin }) => origin > cut),
  ];
}

it.each(CASES)('%s %j forecasts the same whatever follows the origin', async (name, choice) => {
  const model = await createModel(name, choice);
  const ownLagsOnly = ['har', 'ar:2', 'constant', undefined].includes(choice.mean) && !choice.exog;
  const options = fc.record({
    window: fc.constantFrom('expanding', 170),
    refitEvery: fc.constantFrom(1, 3),
    scheme: fc.constantFrom('iterated', ownLagsOnly ? 'reestimated' : 'iterated'),
  });
  const cuts = fc.integer({ min: ROWS - HOLDOUT, max: ROWS - 2 });
  const property = fc.asyncProperty(fc.nat(1e6), cuts, options, async (seed, cut, settings) => {
    const original = marketColumns(ROWS, seed);
    const other = marketColumns(ROWS, seed + 1);
    const changed = Object.fromEntries(
      Object.entries(original).map(([key, values]) => [
        key,
        [...values.slice(0, cut), ...other[key].slice(cut)],
      ]),
    );
    const [before, after] = await forecastsUpTo(cut, model, original, settings);
    const [changedBefore, changedAfter] = await forecastsUpTo(cut, model, changed, settings);
    expect(before.length).toBeGreaterThan(0);
    expect(changedBefore).toEqual(before);
    expect(changedAfter).not.toEqual(after);
  });
  await fc.assert(property, { seed: 5, numRuns: 4, endOnFailure: true });
});
