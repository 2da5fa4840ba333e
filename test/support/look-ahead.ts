import { backtest } from 'breakwise';
import fc from 'fast-check';
import { expect } from 'vitest';
import { marketColumns, seriesOf } from './volatility.js';

const ROWS = 190;
const HOLDOUT = 12;

/** The forecasts from origins up to `cut` and after it, without anything that depends on the outcome. */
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

/** Replacing every column after an origin changes later forecasts, and none made up to it. */
export async function expectNoLookAhead(model, options, numRuns) {
  const cuts = fc.integer({ min: ROWS - HOLDOUT, max: ROWS - 2 });
  const property = fc.asyncProperty(
    fc.nat(1e6),
    cuts,
    fc.record(options),
    async (seed, cut, settings) => {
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
    },
  );
  await fc.assert(property, { seed: 5, numRuns, endOnFailure: true });
}

/** Every way of moving an estimator's window. Only a mean of its own lags can be re-estimated. */
export function windowOptions(ownLagsOnly) {
  return {
    window: fc.constantFrom('expanding', 170),
    refitEvery: fc.constantFrom(1, 3),
    scheme: fc.constantFrom('iterated', ownLagsOnly ? 'reestimated' : 'iterated'),
  };
}
