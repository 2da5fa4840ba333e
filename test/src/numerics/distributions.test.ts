import * as numerics from 'breakwise/numerics';
import { expect, test } from 'vitest';
import reference from './distributions.json';

const { gammaCdf, gammaTail, invertIncreasing, poissonLogPmf } = numerics;
const functions = { ...numerics, studentTLogPdf: (x, df) => numerics.studentTLogPdf(x, df, 1, 2) };

test.each(Object.entries(reference))("%s equals R's to eight digits", (name, rows) => {
  for (const row of rows) {
    const error = Math.abs(functions[name](...row.slice(0, -1)) - row.at(-1));
    expect(error, `${name}: ${row}`).toBeLessThanOrEqual(1e-8 * Math.abs(row.at(-1)) + 1e-300);
  }
});

test('the incomplete gamma is right above 1000, where stdlib gives 0.50595', () => {
  expect(gammaTail(2000, 2000)).toBeCloseTo(0.4970265, 7);
  expect(gammaCdf(2000, 2000)).toBeCloseTo(0.5029735, 7);
});

test('at a whole shape the gamma tail is a sum of Poisson terms', () => {
  for (const [x, shape] of [
    [0.5, 1],
    [7, 9],
    [1500, 1450],
    [3900, 4000],
  ]) {
    const terms = Array.from({ length: shape }, (_, k) => Math.exp(poissonLogPmf(k, x)));
    expect(gammaTail(x, shape)).toBeCloseTo(numerics.sum(terms), 10);
  }
});

test('the edges of each support', () => {
  expect([-1, 0, Infinity].map((x) => gammaCdf(x, 2))).toEqual([0, 0, 1]);
  expect([-1, 0, Infinity].map((x) => gammaTail(x, 2))).toEqual([1, 1, 0]);
  expect([-1, 2].map((x) => numerics.betaCdf(x, 2, 3))).toEqual([0, 1]);
  expect([-Infinity, 0, Infinity].map((t) => numerics.studentTCdf(t, 3))).toEqual([0, 0.5, 1]);
  expect([-1, 0.5, 1].map((k) => poissonLogPmf(k, 0))).toEqual([-Infinity, -Infinity, -Infinity]);
  expect(Math.exp(poissonLogPmf(0, 0))).toBe(1);
});

test('an increasing function is inverted at any scale, and stops at a bound', () => {
  for (const root of [-1e200, -3, 1e-200, 7e30]) {
    expect(invertIncreasing((x) => x, root) / root).toBeCloseTo(1, 13);
  }
  expect(invertIncreasing(Math.log, 1, 0)).toBeCloseTo(Math.E, 13);
  expect(invertIncreasing(Math.exp, 1e-9, -Infinity, -5)).toBeCloseTo(Math.log(1e-9), 12);
  expect(invertIncreasing((x) => x, 5, 0, 1)).toBeCloseTo(1, 13);
});
