import {
  confirmMinimum,
  deltaMethod,
  diagonalMatrix,
  distinctMinima,
  followModes,
  invertFree,
  measureHessian,
  minimize,
  onBounds,
  withDifferences,
} from 'breakwise/numerics';
import { describe, expect, test } from 'vitest';

const boxed = (f, lower = [-9, -9], upper = [9, 9]) => {
  return { lower, upper, evaluate: withDifferences(f, 'central') };
};
const from = (point, curvature = 1) => {
  return { point: Float64Array.from(point), hessian: diagonalMatrix(point.map(() => curvature)) };
};
const rosenbrock = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;

describe('minimize', () => {
  test("follows Rosenbrock's valley", () => {
    const { point, converged } = minimize(boxed(rosenbrock), from([-1.2, 1]), 1e-12);
    expect(converged).toBe(true);
    for (const x of point) expect(x).toBeCloseTo(1, 4);
  });

  test('ends exactly on a bound that binds, and leaves one that does not', () => {
    const problem = boxed(rosenbrock, [-2, -1], [0.5, 9]);
    const { point, converged } = minimize(problem, from([-5, -1]), 1e-12);
    expect(converged).toBe(true);
    expect(onBounds(problem, point)).toEqual([true, false]);
    expect(point[0]).toBe(0.5);
    expect(point[1]).toBeCloseTo(0.25, 6);
  });

  test('steps back from where the function has no value', () => {
    const { point } = minimize(
      boxed(([x]) => 9 * x - Math.log(x)),
      from([0.9]),
      1e-12,
    );
    expect(point[0]).toBeCloseTo(1 / 9, 5);
  });

  test('reports a start without a value, a wrong gradient and an endless slope', () => {
    const lying = ([x]) => ({ value: x * x, gradient: () => Float64Array.of(-2 * x) });
    const problems = [
      boxed(() => NaN),
      { ...boxed(rosenbrock), evaluate: lying },
      boxed(([x]) => x, [-Infinity]),
    ];
    for (const problem of problems) expect(minimize(problem, from([1])).converged).toBe(false);
  });

  test('is corrected by the measured Hessian where it overrated the curvature', () => {
    const problem = boxed(([x, y]) => (x - 1) ** 2 + (y - 2) ** 2);
    const early = minimize(problem, from([0, 0], 1e10));
    expect(early.value).toBe(5);
    expect(confirmMinimum(problem, early).value).toBeLessThan(1e-9);
  });
});

test('standard errors come from the free coordinates alone', () => {
  const start = from([0, 0]);
  const hessian = measureHessian(
    boxed(([x, y]) => 2 * x * x + x * y + y * y),
    start,
  );
  [4, 1, 1, 2].forEach((entry, at) => expect(hessian[at]).toBeCloseTo(entry, 6));
  const report = ([x, y]) => ({ triple: 3 * x, y });
  const { triple, y } = deltaMethod(report, start.point, invertFree(hessian, [false, true]));
  expect(triple.se).toBeCloseTo(1.5, 6);
  expect(y.se).toBeNull();
  expect(invertFree(Float64Array.of(1, 2, 2, 1), [false, false])).toBeUndefined();
});

describe('modes', () => {
  const wells = (tilt) => boxed(([x]) => 10 * (x * x - 1) ** 2 + tilt * x);
  const found = [-2, -0.5, 2].map((x) => minimize(wells(0.1), from([x], 80)));
  const modes = { minima: distinctMinima(found), drift: 0 };
  const sides = ({ minima }) => minima.map(({ point }) => Math.round(point[0]));
  const follow = (tilt, added, start = modes) =>
    followModes(wells(tilt), start, 1000, { added, dropped: 0 });

  test('are ranked and not repeated', () => {
    expect(sides(modes)).toEqual([-1, 1]);
  });

  test('change places when the rival becomes the better', () => {
    expect(sides(follow(-0.1, 5))).toEqual([1, -1]);
  });

  test('are sought afresh once the window or the best mode has moved far', () => {
    expect(follow(0.1, 15, follow(0.1, 15))).toBeUndefined();
    expect(follow(15, 1)).toBeUndefined();
    expect(followModes(wells(0.1), modes, 1000)).toBeUndefined();
  });
});
