import { buildDesign, InputError, toSeries } from 'breakwise';
import { har, harx, ols, parseMean, withExogenous } from 'breakwise/models';
import { describe, expect, it } from 'vitest';
import { marketColumns, seriesOf } from '../../support/volatility.js';

const columns = marketColumns(80);
const { rv, ret, bv, rsp, rsn, rq, vix } = columns;
const logs = rv.map(Math.log);
const T = 50;
const before = (values, window) => values.slice(T - window, T).reduce((a, b) => a + b) / window;
const HAR = { daily: logs[T - 1], weekly: before(logs, 5), monthly: before(logs, 22) };

function regressorsAt(row, mean, series = seriesOf(columns)) {
  const { names, lags, x } = buildDesign(mean, series);
  const values = names.map((name, j) => [name, x[(row - lags) * names.length + j]]);
  return Object.fromEntries(values.slice(1));
}

describe('the regressors of a logged series', () => {
  const shock = ret[T - 1] / Math.sqrt(rv[T - 1]);
  it.each([
    ['har:1,3', { daily: HAR.daily, average3: before(logs, 3) }],
    ['har+logavg', { ...HAR, weekly: Math.log(before(rv, 5)), monthly: Math.log(before(rv, 22)) }],
    [
      'lhar:1,5',
      {
        ...HAR,
        dailyNegative: Math.min(ret[T - 1], 0),
        weeklyNegative: Math.min(before(ret, 5), 0),
        dailyPositive: Math.max(ret[T - 1], 0),
        weeklyPositive: Math.max(before(ret, 5), 0),
      },
    ],
    ['ahar', { ...HAR, absoluteShock: Math.abs(shock), negativeShock: Math.max(-shock, 0) }],
    ['harx', { ...HAR, negativeReturn: Math.max(-ret[T - 1], 0) }],
    ['harj', { ...HAR, jump: Math.max(Math.log(rv[T - 1] / bv[T - 1]), 0) }],
    [
      'shar',
      {
        weekly: HAR.weekly,
        monthly: HAR.monthly,
        positiveSemivariance: Math.log(rsp[T - 1]),
        negativeSemivariance: Math.log(rsn[T - 1]),
      },
    ],
    [
      'harq',
      { ...HAR, quarticity: (Math.sqrt(rq[T - 1]) / rv[T - 1]) * (HAR.daily - HAR.monthly) },
    ],
  ])('%s follows its formula', (text, expected) => {
    const found = regressorsAt(T, parseMean(text));
    expect(Object.keys(found)).toEqual(Object.keys(expected));
    for (const name in expected) expect(found[name]).toBeCloseTo(expected[name], 11);
  });
});

it('takes the measures of an unlogged series in its units', () => {
  const series = seriesOf(columns, { multiply: 1e4 });
  for (let t = 30; t < 40; t++) {
    const at = (text) => regressorsAt(t + 1, parseMean(text), series);
    expect(at('harj').jump).toBeCloseTo(1e4 * Math.max(rv[t] - bv[t], 0), 11);
    expect(at('shar').negativeSemivariance).toBeCloseTo(1e4 * rsn[t], 11);
    expect(at('harq').quarticity).toBeCloseTo(1e8 * Math.sqrt(rq[t]) * rv[t], 11);
  }
});

it.each(['lhar', 'ahar', 'harx+logavg', 'harj', 'shar', 'harq'])(
  '%s fits alike in any units',
  async (text) => {
    const model = ols({ mean: parseMean(text) });
    const plain = await model.fit(seriesOf(columns));
    const scaled = await model.fit(seriesOf(columns, { log: true, multiply: 1e4 }));
    expect(scaled.logLikelihood).toBeCloseTo(plain.logLikelihood, 8);
  },
);

it.each(['har:1,5', 'ar:2', 'harx', 'harj:1,10+logavg', 'lhar:1,5+logavg'])(
  '%s is its own name',
  async (text) => {
    const fit = await ols({ mean: parseMean(text) }).fit(seriesOf(columns));
    expect(fit.details.mean).toBe(text);
  },
);

describe('exogenous columns', () => {
  it('enter on the same row, unless lagged', () => {
    expect(regressorsAt(T, parseMean('constant', { exog: ['VIX'] }))).toEqual({ VIX: vix[T] });
    const lagged = parseMean('constant', { exog: ['vix'], exogLag: 2 });
    expect(regressorsAt(T, lagged)).toEqual({ vix: vix[T - 2] });
  });

  it('leave out what the mean reads as a measure', () => {
    const names = Object.keys(regressorsAt(T, parseMean('harj', { exog: ['BV', 'vix'] })));
    expect(names).toEqual(['daily', 'weekly', 'monthly', 'jump', 'vix']);
  });
});

it.each([
  [() => parseMean('hra'), /Choose from|Did you mean/],
  [() => parseMean('har:1,,5'), /Cannot read the mean/],
  [() => parseMean('har:5,5'), /distinct/],
  [() => parseMean('har:0'), /HAR window/],
  [() => parseMean('ar'), /ar:2/],
  [() => parseMean('ar:1+logavg'), /only to the HAR/],
  [() => parseMean('constant:1'), /no numbers/],
  [() => parseMean('har', { exogLag: 1 }), /--exog/],
  [() => withExogenous(har(), ['daily']), /named "daily"/],
  [() => har([1], { logAverage: true }), /logOfAverage/],
  [() => buildDesign(harx(), toSeries(rv)), /--returns/],
  [() => buildDesign(parseMean('harj'), toSeries(rv)), /bipower variation.*--exog bv/],
  [() => buildDesign(parseMean('har+logavg'), toSeries(rv)), /--log/],
  [() => buildDesign(parseMean('ahar'), toSeries(logs, { returns: ret })), /positive variance/],
  [
    () => buildDesign(parseMean('shar'), seriesOf({ ...columns, rsn: rsn.with(T, 0) })),
    /"rsn" is 0 on 2020-02-20/,
  ],
])('refuses bad input %#', (attempt, message) => {
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});
