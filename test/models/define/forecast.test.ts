import { gamma, linearForecasts, normal, toSeries, twoUniform } from 'breakwise';
import { ar, defineBreakModel, defineModel, harx, withExogenous } from 'breakwise/models';
import { normalLogPdf, poissonLogPmf } from 'breakwise/numerics';
import { describe, expect, test } from 'vitest';
import { predictAt } from '../../support/predicting.js';
import { market } from '../../support/volatility.js';

const series = toSeries([0.3, -1.1, 0.4, 2.5]);
const counts = toSeries([0, 3, 1, 2]);
const parameters = { a: normal({ sd: 1 }) };
const byRow = ({ a }, { y }, t) => normalLogPdf(y[t], a * y[t - 1], 0.5);
const first = (definition, data, a) =>
  predictAt(defineModel({ parameters, ...definition }), data, { a }, [1]).predictives[0];

/** Within four errors of a Gaussian, from so many paths that leave `last` of its deviation to the last row. */
function expectGaussian(predictive, { mean, sd }, last, paths) {
  const between = sd ** 2 - last ** 2;
  expect(Math.abs(predictive.mean - mean)).toBeLessThan(4 * Math.sqrt(between / paths) + 1e-4);
  expect(Math.abs(predictive.sd ** 2 - sd ** 2)).toBeLessThan(
    4 * between * Math.sqrt(2 / paths) + 1e-4,
  );
}

describe('a forecast from the likelihood alone', () => {
  test.each([
    ['by rows', { logLikelihood: byRow }, 1000],
    [
      'with a simulator',
      {
        logLikelihood: byRow,
        simulate: ({ a }, { y }, t, random) => a * y[t - 1] + 0.5 * random.normal(),
      },
      1000,
    ],
    [
      'as a total',
      {
        totalLogLikelihood(values, data, end) {
          let total = 0;
          for (let t = 1; t < end; t++) total += byRow(values, data, t);
          return total;
        },
      },
      250,
    ],
  ])("is an AR(1)'s closed form, %s", (_, definition, paths) => {
    const model = defineModel({ parameters, lags: 1, ...definition });
    const [next, later] = predictAt(model, series, { a: 0.8 }, [1, 3]).predictives;
    expectGaussian(next, { mean: 2, sd: 0.5 }, 0.5, paths);
    expect(next.logDensity(9)).toBeCloseTo(normalLogPdf(9, 2, 0.5), 9);
    expect(next.quantile(0.975)).toBeCloseTo(2.98, 3);
    const exact = { mean: 2.5 * 0.8 ** 3, sd: 0.5 * Math.sqrt(1 + 0.8 ** 2 + 0.8 ** 4) };
    expectGaussian(later, exact, 0.5, paths);
    // A density is at most 0.8 on any path, which bounds its variance.
    const density = Math.exp(normalLogPdf(1, exact.mean, exact.sd));
    expect(Math.abs(Math.exp(later.logDensity(1)) - density)).toBeLessThan(
      4 * Math.sqrt((density * (0.8 - density)) / paths),
    );
  });

  test('predicts regressors as a linear model does', () => {
    const mean = withExogenous(harx(ar(1)), ['vix']);
    const data = market(200);
    const coefficients = [-7, 0.5, 30, 0.1];
    const logLikelihood = (_, { x, y }, t) =>
      normalLogPdf(
        y[t],
        mean.terms.reduce((total, { name }, j) => total + coefficients[j + 1] * x[name][t], -7),
        0.2,
      );
    const made = predictAt(
      defineModel({ parameters, mean, logLikelihood }),
      data,
      { a: 0 },
      [1, 4],
    );
    linearForecasts(mean, { coefficients, variance: 0.04 }, data, [1, 4]).forEach((exact, h) =>
      expectGaussian(made.predictives[h], exact, 0.2, 1000),
    );
  });

  test.each([
    ['counts', counts, ({ a }, { y }, t) => poissonLogPmf(y[t], a), 0.4, 0.4, 0],
    [
      'unguarded counts',
      counts,
      ({ a }, { y }, t) => y[t] * Math.log(1 - a) + Math.log(a),
      1.5,
      3.75,
      1,
    ],
    [
      'zeros and ones',
      toSeries([0, 1, 1]),
      ({ a }, { y }, t) => Math.log(y[t] ? a : 1 - a),
      0.4,
      0.24,
      0,
    ],
    [
      'unguarded durations',
      toSeries([0.5, 2]),
      ({ a }, { y }, t) => Math.log(a) - a * y[t],
      2.5,
      6.25,
      Math.LN2 / 0.4,
    ],
    ['rounded measurements', counts, ({ a }, { y }, t) => normalLogPdf(y[t], a, 3), 0.4, 9, 0.4],
  ])('finds that the rows are %s', (_, data, logLikelihood, mean, variance, median) => {
    const next = first({ logLikelihood }, data, 0.4);
    expect(next.mean).toBeCloseTo(mean, 3);
    expect(next.sd).toBeCloseTo(Math.sqrt(variance), 3);
    expect(next.quantile(0.5)).toBeCloseTo(median, 3);
  });

  test('refuses a likelihood without its constants', () => {
    const logLikelihood = ({ a }, { y }, t) => -0.5 * (y[t] - a) ** 2;
    expect(() => first({ logLikelihood }, series, 0)).toThrow(/adds up to 2\.51 and not 1/);
    expect(() => first({ logLikelihood }, counts, 0)).toThrow(/with its constants/);
  });

  test('reads a column only as far as it is known', () => {
    const logLikelihood = ({ a }, { y, returns }, t) =>
      normalLogPdf(y[t], returns[t - 1] < 0 ? a : -a, 1);
    const model = defineModel({ parameters, lags: 1, logLikelihood });
    const data = toSeries([1.5, 2, 3], { returns: [1, 1, -1] });
    expect(predictAt(model, data, { a: 2 }, [1]).predictives[0].mean).toBeCloseTo(2, 3);
    expect(() => predictAt(model, data, { a: 2 }, [2])).toThrow(/reads returns at row 4/);
  });

  test('leaves out paths that explode, and says so', () => {
    const model = defineModel({ parameters, lags: 1, logLikelihood: byRow });
    const particles = { positions: [{ a: 0 }, { a: 30 }], weights: Float64Array.of(0.9, 0.1) };
    const { predictives, warnings } = predictAt(model, series, particles, [4]);
    expectGaussian(predictives[0], { mean: 0, sd: 0.5 }, 0.5, 900);
    expect(warnings).toEqual([expect.stringMatching(/paths explode/)]);
  });
});

describe("future breaks in a user's model", () => {
  const staying = { alpha: 8, beta: 1 };
  const position = {
    count: 1,
    breaks: Int32Array.of(1),
    levels: Float64Array.of(0, Math.log(0.5)),
  };
  const model = defineBreakModel({
    parameters: { rate: gamma({ shape: 6, rate: 2 }) },
    logLikelihood: ({ rate }, { y }, t) => poissonLogPmf(y[t], rate),
    maxBreaks: 1,
    staying,
  });

  test('mix the last regime with the prior, by the chance that it lasts', () => {
    expect(predictAt(model, counts, position, [5]).predictives[0].mean).toBeCloseTo(0.5, 6);
    const { predictives } = predictAt(model, counts, position, [1, 5], { futureBreaks: true });
    [1, 5].forEach((horizon, h) => {
      const [chance, all] = [1 - 10 / (10 + horizon), 1 / 3];
      // A path's rate is 2.5 higher, with variance 1.5, if it has broken by then.
      const error = all * Math.sqrt(((chance / all) * (1.5 + 6.25 * (1 - chance / all))) / 1000);
      expect(Math.abs(predictives[h].mean - (0.5 + 2.5 * chance))).toBeLessThan(4 * error);
    });
  });

  test('are real breaks under a sparse prior, counted from the last real one', () => {
    const sparse = defineBreakModel({
      parameters: { level: normal({ sd: 3 }) },
      logLikelihood: ({ level }, { y }, t) => normalLogPdf(y[t], level, 1),
      change: twoUniform({ spike: 0.001, slab: 12, penalty: -20 }),
      maxBreaks: 1,
      staying,
    });
    const spare = { count: 1, breaks: Int32Array.of(3), levels: Float64Array.of(0, 0) };
    const [{ sd }] = predictAt(sparse, series, spare, [1], { futureBreaks: true }).predictives;
    // A break has probability 1/12, and its square has mean 12 and variance 115.2.
    expect(Math.abs(sd ** 2 - 2)).toBeLessThan((4 * Math.sqrt(115.2 / 1000)) / 12);
  });
});
