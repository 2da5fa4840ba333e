import { crpsOf } from '../../../src/forecast/functionals.js';
import {
  gammaCdf,
  gammaTail,
  logAddExp,
  logGamma,
  normalCdf,
  normalLogPdf,
  poissonLogPmf,
  studentTLogPdf,
} from 'breakwise/numerics';
import { expect, test } from 'vitest';
import { tabulate } from '../../../models/define/forecast/outcomes.js';
import { tableMixture } from '../../../models/define/forecast/table-mixture.js';

const LINE = { whole: false, lower: -Infinity, upper: Infinity };
const COUNTS = { ...LINE, whole: true };
const guess = { centre: 1, scale: 1 };

const normal = (mean, sd) => [
  (x) => normalLogPdf(x, mean, sd),
  mean,
  sd,
  (x) => normalCdf((x - mean) / sd),
];
const gamma = (shape) => [
  (x) => (shape - 1) * Math.log(x) - x - logGamma(shape),
  shape,
  Math.sqrt(shape),
  (x) => gammaCdf(x, shape),
];

test.each([
  ['a normal', ...normal(0.3, 1.2)],
  ['a narrow normal far away', ...normal(-4000, 1e-3)],
  ['a wide normal', ...normal(5, 1e5)],
  ['a gamma with a pole', ...gamma(0.5)],
  ['a skewed gamma', ...gamma(2.5)],
  ['an exponential', (x) => (x < 0 ? -Infinity : -x), 1, 1, (x) => 1 - Math.exp(-x)],
  [
    'a uniform',
    (x) => (x > 0.5 && x < 3.5 ? -Math.log(3) : -Infinity),
    2,
    Math.sqrt(0.75),
    (x) => (x - 0.5) / 3,
  ],
  [
    'a t',
    (x) => studentTLogPdf(x, 4),
    0,
    Math.SQRT2,
    (x) => 0.5 + (x * (x * x + 6)) / (2 * (x * x + 4) ** 1.5),
  ],
  [
    'two distant modes',
    (x) => logAddExp(normalLogPdf(x, 0, 0.1), normalLogPdf(x, 20, 0.1)) - Math.LN2,
    10,
    Math.hypot(10, 0.1),
    (x) => (normalCdf(x / 0.1) + normalCdf((x - 20) / 0.1)) / 2,
  ],
])('the table of %s has its moments and quantiles', (_, logDensity, mean, sd, cdf) => {
  const table = tabulate(logDensity, LINE, guess);
  expect(table.mass).toBeCloseTo(1, 3);
  expect((table.mean - mean) / sd).toBeCloseTo(0, 3);
  expect(Math.sqrt(table.variance) / sd).toBeCloseTo(1, 3);
  for (const p of [0.001, 0.05, 0.3, 0.8, 0.99]) {
    expect(cdf(table.quantile(p))).toBeCloseTo(p, 3);
    expect(table.cdf(table.quantile(p))).toBeCloseTo(p, 9);
  }
});

test.each([0.02, 3, 150, 5000, 1e6])('the table of a Poisson of rate %d is its own', (rate) => {
  const table = tabulate((k) => poissonLogPmf(k, rate), COUNTS, guess);
  const cdf = (k) => (k < 0 ? 0 : gammaTail(rate, k + 1));
  expect((table.mean - rate) / Math.sqrt(rate)).toBeCloseTo(0, 2);
  expect(table.variance / rate).toBeCloseTo(1, 2);
  for (const p of [0.05, 0.5, 0.99]) {
    const k = table.quantile(p);
    expect(table.cdf(k)).toBeCloseTo(cdf(k), 3);
    expect(table.cdf(k)).toBeGreaterThanOrEqual(p);
    expect(table.cdf(k - 1)).toBeLessThan(p);
  }
});

test('a mixture of counts has whole quantiles, and the score E|X − y| − E|X − X′| / 2', () => {
  const parts = [
    [1, 2],
    [3, 9],
  ].map(([weight, rate]) => {
    const logDensity = (k) => poissonLogPmf(k, rate);
    return { weight, logDensity, table: tabulate(logDensity, COUNTS, guess) };
  });
  const mixture = tableMixture(parts, true);
  const masses = Array.from(
    { length: 60 },
    (_, k) => (Math.exp(poissonLogPmf(k, 2)) + 3 * Math.exp(poissonLogPmf(k, 9))) / 4,
  );
  const distance = (y) => masses.reduce((total, mass, k) => total + mass * Math.abs(k - y), 0);
  const apart = masses.reduce((total, mass, k) => total + mass * distance(k), 0);
  for (const y of [0, 6, 7.25, 50])
    expect(crpsOf(mixture, y)).toBeCloseTo(distance(y) - apart / 2, 4);
  expect(mixture.logDensity(6)).toBeCloseTo(Math.log(masses[6]), 12);
  expect([0.01, 0.5, 0.95].map(mixture.quantile)).toEqual([0, 8, 14]);
});
