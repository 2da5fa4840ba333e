import { backtest, buildDesign, sliceSeries } from 'breakwise';
import { combination, har, lhar } from 'breakwise/models';
import { leastSquares, sum } from 'breakwise/numerics';
import { describe, expect, it } from 'vitest';
import { marketColumns, seriesOf } from '../../support/volatility.js';

const MIN_WINDOW = 10;
const VALIDATION = 6;
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** The published formulas, with rows counted from 1. The design's last row is the one to forecast. */
function plainForecast({ names, x, y }, weighting) {
  const p = names.length;
  const T = y.length - 1;
  const row = (t) => x.subarray((t - 1) * p, t * p);
  const fit = (from, to) =>
    leastSquares(x.subarray((from - 1) * p, to * p), y.subarray(from - 1, to));
  const predict = (t, from, to) => sum(fit(from, to).coefficients.map((b, j) => b * row(t)[j]));
  const combine = (starts, weights) =>
    sum(starts.map((start, i) => weights[i] * predict(T + 1, start, T))) / sum(weights);

  if (weighting === 'msfe') {
    const starts = range(1, T - MIN_WINDOW - VALIDATION);
    const errors = (m) =>
      range(T - VALIDATION, T - 1).map((t) => (y[t] - predict(t + 1, m, t)) ** 2);
    return combine(
      starts,
      starts.map((m) => 1 / sum(errors(m))),
    );
  }
  const taus = range(1, T - MIN_WINDOW);
  const squares = taus.map((t) => {
    const terms = fit(t + 1, T).inverseGram.map(
      (g, k) => row(t)[Math.floor(k / p)] * g * row(t)[k % p],
    );
    return (y[t - 1] - predict(t, t + 1, T)) ** 2 / (1 + sum(terms));
  });
  const roc = (tau) =>
    Math.abs(sum(squares.slice(tau - 1)) / sum(squares) - (taus.length - tau + 1) / taus.length);
  const weight = {
    equal: () => 1,
    location: (tau) => tau,
    roc,
    'roc-location': (tau) => tau * roc(tau),
  };
  return combine(
    taus.map((tau) => tau + 1),
    taus.map(weight[weighting]),
  );
}

// No return is negative late in the sample, so short windows are rank-deficient.
const columns = marketColumns(56);
const series = seriesOf({ ...columns, ret: columns.ret.map((r, t) => (t > 35 ? Math.abs(r) : r)) });
const mean = lhar([1], har([1, 3]));

describe.each(['equal', 'location', 'msfe', 'roc', 'roc-location'])('%s weights', (weights) => {
  const model = combination({
    weights,
    mean,
    minWindow: MIN_WINDOW,
    ...(weights === 'msfe' && { validation: VALIDATION }),
  });

  it.each(['expanding', 40])('follow the published formula with window %s', async (window) => {
    const { models } = await backtest(model, series, { holdout: 8, window, workers: 0 });
    expect(models[0].forecasts).toHaveLength(8);
    for (const { origin, mean: found } of models[0].forecasts) {
      const rows = sliceSeries(series, window === 40 ? origin - 40 : 0, origin + 1);
      expect(found).toBeCloseTo(plainForecast(buildDesign(mean, rows), weights), 8);
    }
  });

  it('are the same after a window has moved past all of its rows', async () => {
    const data = seriesOf(marketColumns(90));
    const run = (refitEvery) =>
      backtest(model, data, { holdout: 51, window: 24, refitEvery, workers: 0 });
    const [daily, rare, nearly] = [await run(1), await run(25), await run(20)];
    expect(rare.models[0].forecasts[50].mean).toBeCloseTo(daily.models[0].forecasts[50].mean, 9);
    expect(nearly.models[0].forecasts[40].mean).toBeCloseTo(daily.models[0].forecasts[40].mean, 9);
  });

  it('need one window at least, and fit with exactly one', async () => {
    const rows = 3 + MIN_WINDOW + 1 + (weights === 'msfe' ? VALIDATION : 0);
    await expect(model.fit(sliceSeries(series, 0, rows - 1))).rejects.toThrow(`at least ${rows} `);
    const { estimates } = await model.fit(sliceSeries(series, 0, rows));
    expect(Object.values(estimates).every(({ value }) => Number.isFinite(value))).toBe(true);
  });
});

it('refuses bad options', () => {
  expect(() => combination({ weights: 'rok' })).toThrow(/"roc"/);
  expect(() => combination({ minWindow: 4 })).toThrow(/above 4/);
  expect(() => combination({ validation: 50 })).toThrow(/only to the msfe/);
});
