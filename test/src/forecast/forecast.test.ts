import { forecast, gaussianPredictive, LinearForecaster, Random, toSeries } from 'breakwise';
import { ar, constant, harx, ols, parseMean, withExogenous } from 'breakwise/models';
import {
  average,
  studentTCdf,
  studentTLogPdf,
  studentTQuantile,
  variance,
} from 'breakwise/numerics';
import { describe, expect, it } from 'vitest';
import { crpsOf, meanOfExp, tailMeanOf } from '../../../src/forecast/functionals.js';
import { riskOf, riskRule } from '../../../src/forecast/risk.js';
import { day, market, marketColumns, seriesOf } from '../../support/volatility.js';

const series = market(300);
const long = market(3000);

it('iterates an AR(1) in closed form, and undoes the log with its correction', async () => {
  const data = seriesOf(marketColumns(300), { log: true, multiply: 100 });
  const model = ols({ mean: ar(1) });
  const fit = await model.fit(data);
  const [c, phi, noise] = Object.values(fit.estimates).map(({ value }) => value);
  const result = await forecast(model, data, { horizons: [1, 7], level: 0.8 });
  for (const { horizon: h, mean, sd, upper, q05, original } of result.forecasts) {
    expect(mean).toBeCloseTo((c * (1 - phi ** h)) / (1 - phi) + phi ** h * data.values[299], 9);
    expect(sd ** 2).toBeCloseTo((noise * (1 - phi ** (2 * h))) / (1 - phi ** 2), 9);
    expect((upper - mean) / sd).toBeCloseTo(1.2815516, 6);
    expect(Math.log(100 * original.mean)).toBeCloseTo(mean + sd ** 2 / 2, 9);
    expect(Math.log(100 * original.q05)).toBeCloseTo(q05, 9);
  }
  expect(result.origin).toEqual({ row: 300, date: day(299) });
  expect(result.assumptions).toEqual([expect.stringContaining('exp(mean + sd²/2)')]);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(await forecast(model, structuredClone(fit), { horizons: [1, 7], level: 0.8 })).toEqual(
    result,
  );
});

describe('future regressors', () => {
  it.each(['har+logavg', 'lhar', 'ahar', 'harx', 'harj', 'shar', 'harq'])(
    'of %s come from a stated rule, which leaves the first step alone',
    async (text) => {
      const model = ols({ mean: parseMean(text) });
      const one = await forecast(model, long);
      const many = await forecast(model, long, { horizons: [1, 2, 1000] });
      expect(one.assumptions).toHaveLength(1);
      expect(many.assumptions[0]).toMatch(/not known from horizon 2 on/);
      expect(many.forecasts[0].mean).toBeCloseTo(one.forecasts[0].mean, 10);
      expect(many.forecasts[0].sd).toBe(one.forecasts[0].sd);
      // Far ahead, the forecast is the series' own distribution, predicted regressors or not.
      expect(Math.abs(many.forecasts[2].mean - average(long.values))).toBeLessThan(0.02);
      expect(many.forecasts[2].sd / Math.sqrt(variance(long.values))).toBeCloseTo(1, 1);
    },
  );

  it('are taken from the caller, as far as they are given', async () => {
    const model = ols({ mean: withExogenous(constant(), ['vix']) });
    const { intercept, vix, variance: noise } = (await model.fit(series)).estimates;
    const result = await forecast(model, series, {
      horizons: [1, 2, 3],
      future: { VIX: [30, 10] },
    });
    expect(result.forecasts[0].mean).toBeCloseTo(intercept.value + 30 * vix.value, 9);
    expect(result.forecasts[1].mean).toBeCloseTo(intercept.value + 10 * vix.value, 9);
    expect(result.forecasts[1].sd ** 2).toBeCloseTo(noise.value, 9);
    expect(result.forecasts[2].sd ** 2).toBeGreaterThan(noise.value);
    expect(result.assumptions[0]).toMatch(/^vix: not known from horizon 3 on/);
  });

  it.each([0, 2])('at lag %i have the mean and variance of simulated paths', (lag) => {
    const random = new Random(4);
    const extend = (x, y, rows) => {
      while (y.length < rows) {
        x.push(0.8 * x.at(-1) + random.normal());
        y.push(1 + 0.5 * y.at(-1) + 2 * x.at(-1 - lag) + 0.5 * random.normal());
      }
      return y.at(-1);
    };
    const [x, y] = [
      [0, 0],
      [0, 0],
    ];
    extend(x, y, 50_000);
    const data = toSeries(y, { columns: { x } });
    const forecaster = new LinearForecaster(withExogenous(ar(1), ['x'], lag), data, 5);
    forecaster.run([1, 0.5, 2]);
    for (const horizon of [1, 3, 5]) {
      const ends = Array.from({ length: 20_000 }, () =>
        extend(x.slice(-2), y.slice(-2), 2 + horizon),
      );
      // A variance from 20,000 paths has a relative error of 1%, and the fitted AR(1) adds as much.
      expect(Math.abs(forecaster.variance(horizon, 0.25) / variance(ends) - 1)).toBeLessThan(0.05);
      expect(Math.abs(forecaster.means[horizon - 1] - average(ends))).toBeLessThan(
        0.04 * Math.sqrt(variance(ends)),
      );
    }
  });
});

describe('quadrature', () => {
  it("equals the Gaussian's closed forms", () => {
    const exact = gaussianPredictive(-9, 0.8);
    const bare = { ...exact, crps: undefined, meanOfExp: undefined, tailMean: undefined };
    for (const y of [-9, -8.3, -14, 1e6]) expect(crpsOf(bare, y) / exact.crps(y)).toBeCloseTo(1, 6);
    expect(meanOfExp(bare) / exact.meanOfExp()).toBeCloseTo(1, 5);
    expect(tailMeanOf(bare, 0.01)).toBeCloseTo(exact.tailMean(0.01), 4);
  });

  it("reaches a t's tail", () => {
    const t = {
      mean: 0,
      sd: Math.sqrt(3),
      cdf: (x) => studentTCdf(x, 3),
      logDensity: (x) => studentTLogPdf(x, 3),
      quantile: (p) => studentTQuantile(p, 3),
    };
    const rule = riskRule(series, { distribution: 'unscaled-t', df: 3 });
    expect(tailMeanOf(t, 0.01)).toBeCloseTo(rule.tailMean, 5);
  });
});

describe('value at risk', () => {
  const at = (forecastVariance, drift, options) => {
    const data = toSeries([1], { returns: [drift] });
    return riskOf(gaussianPredictive(forecastVariance, 1), riskRule(data, options), data, 1);
  };

  it("gives Chin et al.'s examples", () => {
    expect(at(1.94351e-5, 0.0007243, { distribution: 'normal' }).valueAtRisk).toBeCloseTo(
      0.009531,
      6,
    );
    expect(at(1.90074e-5, 0.0009435, { distribution: 'unscaled-t' }).valueAtRisk).toBeCloseTo(
      0.013727,
      6,
    );
  });

  it('defaults to a t of unit variance', () => {
    expect(at(1, 0, {}).valueAtRisk).toBeCloseTo(3.36493 * Math.sqrt(3 / 5), 5);
  });

  it('is in the units of the returns, and for one row whatever the horizons', async () => {
    const scaled = seriesOf(marketColumns(300), { log: true, multiply: 1e4 });
    const { risk } = await forecast(ols(), series, { risk: {} });
    const other = await forecast(ols(), scaled, { risk: {}, horizons: [5] });
    expect(other.forecasts.map(({ horizon }) => horizon)).toEqual([5]);
    expect(other.risk.valueAtRisk).toBeCloseTo(risk.valueAtRisk, 10);
    expect(risk.expectedShortfall).toBeGreaterThan(risk.valueAtRisk);
  });

  it("of a return is its own forecast's quantile", async () => {
    const result = await forecast(ols({ mean: constant() }), series.returns, {
      risk: { level: 0.05 },
    });
    expect(result.risk).toMatchObject({ basis: 'return', valueAtRisk: -result.forecasts[0].q05 });
  });
});

it('refuses bad input', async () => {
  const explosive = Array.from({ length: 60 }, (_, t) => 1.5 ** t * (1 + Math.sin(t) / 100));
  await expect(forecast(ols({ mean: ar(1) }), explosive, { horizons: [5000] })).rejects.toThrow(
    /explosive/,
  );
  await expect(forecast(ols(), series, { horizon: 2 })).rejects.toThrow(/"horizons"/);
  await expect(forecast(ols(), series, { level: 95 })).rejects.toThrow(/below 1/);
  await expect(forecast(ols(), series, { future: { gdp: [1] } })).rejects.toThrow(
    /no column "gdp"/,
  );
  await expect(forecast(ols(), series, { future: { vix: [NaN] } })).rejects.toThrow(
    /future value of vix/,
  );
  await expect(forecast(ols({ mean: harx() }), series.values)).rejects.toThrow(/--returns/);
  await expect(forecast({ name: 'bare' }, series)).rejects.toThrow(/bare cannot forecast/);
});
