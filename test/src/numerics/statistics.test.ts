import {
  average,
  logAddExp,
  logSumExp,
  quantileOfSorted,
  sorted,
  variance,
} from 'breakwise/numerics';
import { expect, test } from 'vitest';

test('moments keep their digits far from zero', () => {
  const values = [4, 7, 13, 16].map((x) => 1e12 + x);
  expect([average(values), variance(values)]).toEqual([1e12 + 10, 30]);
  const tenths = new Float64Array(1001).fill(0.1);
  expect([average(tenths), variance(tenths)]).toEqual([0.1, 0]);
  expect(average([1, -Infinity])).toBe(-Infinity);
});

test('quantiles interpolate between values sorted as numbers', () => {
  const values = [10, 9, -1, 100, 2];
  const quantiles = [0, 0.125, 0.5, 0.875, 1].map((p) => quantileOfSorted(sorted(values), p));
  expect(quantiles).toEqual([-1, 0.5, 9, 55, 100]);
  expect(values[0]).toBe(10);
  expect(quantileOfSorted([1, Infinity, Infinity], 0.75)).toBe(Infinity);
});

test('sums of exponentials neither overflow nor make NaN', () => {
  for (const shift of [-1e4, 0, 1e4]) {
    const logs = [1, 2, 5].map((x) => shift + Math.log(x));
    expect(logSumExp(logs)).toBeCloseTo(shift + Math.log(8), 10);
    expect(logSumExp(logs, 2)).toBeCloseTo(shift + Math.log(3), 10);
    expect(logAddExp(logs[0], logs[1])).toBeCloseTo(shift + Math.log(3), 10);
  }
  expect([logSumExp([]), logSumExp([-Infinity])]).toEqual([-Infinity, -Infinity]);
  expect([logAddExp(-Infinity, -Infinity), logAddExp(-Infinity, 2)]).toEqual([-Infinity, 2]);
});
