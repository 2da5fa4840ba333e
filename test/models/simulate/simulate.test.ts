import { buildDesign, sliceSeries, toSeries } from 'breakwise';
import {
  ar,
  chibChangePoint,
  constant,
  withExogenous,
  simulate,
  simulationDesign,
  sparseChangePoint,
} from 'breakwise/models';
import { leastSquares } from 'breakwise/numerics';
import { expect, test } from 'vitest';
import { cli, cliJson } from '../../support/cli.js';

const quiet = 1e-30;

test.each([
  ['ar2', 1024, [513, 769]],
  ['har', 3950, [1735, 2244, 2434]],
])('least squares recovers each regime of the %s design', (name, rows, breaks) => {
  const { series, ...truth } = simulate(name, { seed: 1 });
  expect(series.values).toHaveLength(rows);
  expect(truth.breaks).toEqual(breaks);
  const { mean, parameters } = simulationDesign(name);
  const { lags } = buildDesign(mean, series);
  [...breaks, rows + 1].forEach((end, k) => {
    const from = k === 0 ? 0 : breaks[k - 1] - 1 - lags;
    const { x, y, names } = buildDesign(mean, sliceSeries(series, from, end - 1));
    const { coefficients, residualSquares, inverseGram } = leastSquares(x, y);
    const valueOf = (parameter) => parameters[parameter][k] ?? parameters[parameter];
    const variance = valueOf('variance');
    const ratio = residualSquares / y.length / variance;
    expect(Math.abs(ratio - 1)).toBeLessThan(4 * Math.sqrt(2 / y.length));
    names.forEach((parameter, j) => {
      const error = Math.sqrt(variance * inverseGram[j * names.length + j]);
      expect(Math.abs(coefficients[j] - valueOf(parameter))).toBeLessThan(4 * error);
    });
  });
});

test('a break row is the first of its regime, and a series starts in its steady state', () => {
  const parameters = { intercept: [1, 3], lag1: 0.5, variance: quiet };
  const { series } = simulate({ mean: ar(1), parameters, breaks: [3] }, { rows: 4 });
  [2, 2, 4, 5].forEach((value, t) => expect(series.values[t]).toBeCloseTo(value, 9));
});

test('a template gives the first lags and the other columns', () => {
  const like = toSeries([8, 0, 0], { columns: { x: [0, 10, 20] } });
  const parameters = { intercept: 0, lag1: 0.5, x: 1, variance: quiet };
  const { series } = simulate({ mean: withExogenous(ar(1), ['x']), parameters }, { like });
  [8, 14, 27].forEach((value, t) => expect(series.values[t]).toBeCloseTo(value, 9));
});

test("a model's series follows the parameters that are reported", () => {
  const model = chibChangePoint({ mean: constant(), breaks: 2 });
  const { series, breaks, parameters } = simulate(model, { rows: 2000, seed: 1 });
  const scores = series.values.map((y, t) => {
    const k = breaks.filter((row) => row <= t + 1).length;
    return (y - parameters.intercept[k]) ** 2 / parameters.variance[k];
  });
  expect(Math.abs(scores.reduce((a, b) => a + b) - 2000)).toBeLessThan(4 * Math.sqrt(4000));
});

test.each([
  ['chib-cp', chibChangePoint({ mean: ar(1), breaks: 1 })],
  ['sparse-cp, with slots to spare', sparseChangePoint({ mean: ar(1), maxBreaks: 3 })],
])('given parameters are used as they are by %s', (_, model) => {
  const parameters = { intercept: [2, 7], lag1: [0, 0.5], variance: quiet };
  const { series } = simulate(model, { rows: 5, parameters, breaks: [4] });
  [2, 2, 8, 11].forEach((value, t) => expect(series.values[t + 1]).toBeCloseTo(value, 9));
  const options = { parameters: { ...parameters, intercept: 0, lag1: 0 }, breaks: [4, 5, 6, 7] };
  expect(() => simulate(model, options)).toThrow('4 are given');
});

test('a reported seed repeats the series, which has not exploded', () => {
  const first = simulate(sparseChangePoint(), { rows: 200 });
  expect(simulate(sparseChangePoint(), { rows: 200, seed: first.seed })).toEqual(first);
  expect(Math.max(...first.series.values.map(Math.abs))).toBeLessThan(1e5);
});

test.each([
  [{ parameters: { intercept: 0, variance: 1 } }, 'No value is given for lag1'],
  [{ parameters: { intercept: 0, lag: 0, variance: 1 } }, 'Did you mean "lag1"?'],
  [{ parameters: { intercept: 0, lag1: [0, 1], variance: 1 } }, 'lag1 has 2 values'],
  [{ parameters: { intercept: 0, lag1: 0, variance: 0 } }, 'variance must be a number above 0'],
  [{ parameters: { intercept: 0, lag1: 3, variance: 1 } }, 'explosive'],
  [{ parameters: {}, breaks: [50, 20] }, "Break 2's row must be a whole number from 51 to 1000"],
])('a bad scenario is refused (%#)', (scenario, message) => {
  expect(() => simulate({ mean: ar(1), ...scenario })).toThrow(message);
});

test('the command writes a CSV that fit reads', async () => {
  const { stdout, stderr } = await cli([
    ...['simulate', '--mean', 'ar:1', '--set', 'intercept=0,9', 'lag1=0.2', 'variance=1'],
    ...['--at', 61, '--rows', 100, '--seed', 1],
  ]);
  expect(stderr).toContain('Regimes start at rows 1, 61.');
  const flags = ['--model', 'chib-cp', '--mean', 'ar:1', '--workers', 0, '--seed', 1];
  const fit = await cliJson(['fit', '-', ...flags], { input: stdout });
  expect(fit.breaks.map(({ row }) => row)).toEqual([61]);
});

test.each([
  [['--design', 'ar3'], 'Did you mean "ar2"?'],
  [['--design', 'har', '--mean', 'ar:1'], '--mean does not apply with --design'],
  [['--model', 'ols'], 'no prior'],
])('the command refuses %s', async (flags, message) => {
  const { code, stderr } = await cli(['simulate', ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
