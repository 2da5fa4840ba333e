import { backtest } from 'breakwise';
import { backtestLosses, dieboldMariano, scoreBacktest } from 'breakwise/diagnostics';
import { ar, constant, ols } from 'breakwise/models';
import { average } from 'breakwise/numerics';
import { expect, it } from 'vitest';
import { day, market } from '../../support/volatility.js';

const series = market(400);
const models = { flat: ols({ mean: constant() }), ar: ols({ mean: ar(2) }) };
const run = await backtest(models, series, {
  holdout: 200,
  horizons: [1, 3],
  risk: { level: 0.05 },
  workers: 0,
});
const forecasts = run.models[1].forecasts.filter(({ horizon }) => horizon === 1);

it('averages each loss by its definition', () => {
  const ratio = (f) => Math.exp(f.actual) / Math.exp(f.mean);
  const density = (f) =>
    Math.exp(-(((f.actual - f.mean) / f.sd) ** 2) / 2) / (f.sd * Math.sqrt(2 * Math.PI));
  const losses = {
    mse: (f) => (f.actual - f.mean) ** 2,
    mae: (f) => Math.abs(f.actual - f.mean),
    qlike: (f) => ratio(f) - Math.log(ratio(f)) - 1,
    hmse: (f) => (1 - ratio(f)) ** 2,
    hmae: (f) => Math.abs(1 - ratio(f)),
    predictiveLikelihood: density,
    logScore: (f) => Math.log(density(f)),
    crps: (f) => f.crps,
    coverage90: (f) => +(Math.abs(f.pit - 0.5) <= 0.45),
  };
  const [flat, found] = scoreBacktest(run).results;
  for (const name in losses)
    expect(found[name]).toBeCloseTo(average(forecasts.map(losses[name])), 10);
  expect(found).toMatchObject({ model: 'ar', horizon: 1, n: 200, rmse: Math.sqrt(found.mse) });
  expect(found.ratios).toMatchObject({ mse: found.mse / flat.mse, logScore: null });
  expect(new Set(Object.values(found.ranks))).toEqual(new Set([1]));
});

it('tests each loss at each horizon, after a round trip through JSON too', () => {
  const scores = scoreBacktest(run, { benchmark: 'ar' });
  expect(scores.comparisons.map((c) => c.loss + c.horizon)).toEqual([
    'mse1',
    'qlike1',
    'mse3',
    'qlike3',
  ]);
  const { columns, labels } = backtestLosses(run, { loss: 'qlike', horizon: 3 });
  expect(labels[0]).toBe(day(202));
  expect(scores.comparisons[3].dieboldMariano).toEqual([
    { model: 'flat', against: 'ar', ...dieboldMariano(...columns, { horizon: 3 }) },
  ]);
  expect(scoreBacktest(JSON.parse(JSON.stringify(run)), { benchmark: 'ar' })).toEqual(scores);
});

it('scores periods by the date of the target', () => {
  const { results, periods } = scoreBacktest(run, { split: [day(399), day(250)] });
  expect(periods.map(({ from, to }) => [from, to])).toEqual([
    [day(200), day(249)],
    [day(250), day(398)],
    [day(399), day(399)],
  ]);
  const total = periods.reduce((sum, { results: [{ n, mse }] }) => sum + n * mse, 0);
  expect(total / 200).toBeCloseTo(results[0].mse, 12);
  expect(periods[2].comparisons).toEqual([]);
  expect(() => scoreBacktest(run, { split: ['2019'] })).toThrow(/no forecasts/);
  expect(() => scoreBacktest(run, { split: ['1/9/2020'] })).toThrow(/a date such as/);
});

it('counts the returns that fell below the value at risk', () => {
  const exceedances = forecasts.filter(
    (f) => series.returns[f.origin] < -f.risk.valueAtRisk,
  ).length;
  expect(exceedances).toBeGreaterThan(0);
  expect(scoreBacktest(run).coverage[1]).toMatchObject({
    model: 'ar',
    n: 200,
    expected: 10,
    exceedances,
  });
});

it('gives null for the losses of variances on a series that is not one', async () => {
  const returns = await backtest(models, series.returns, { workers: 0 });
  const { results, comparisons, periods, warnings } = scoreBacktest(returns, { split: [361] });
  expect(results[0]).toMatchObject({ qlike: null, hmse: null, ranks: { qlike: null } });
  expect(comparisons.map(({ loss }) => loss)).toEqual(['mse']);
  expect(periods.map(({ from }) => from)).toEqual([321, 361]);
  expect(warnings).toEqual([]);
});
