import { Random } from 'breakwise';
import { average, normalLogPdf, PrefixMoments, sorted } from 'breakwise/numerics';
import {
  CoefficientConditional,
  conditional,
  drawMean,
  drawProbability,
  drawRate,
  drawTruncatedGamma,
  drawTruncatedNormal,
  drawVariance,
  gibbs,
} from 'breakwise/samplers';
import { describe, expect, test } from 'vitest';

const DRAWS = 5000;

/** A Kolmogorov-Smirnov test at the 0.01% level, against a density summed over a fine grid. */
function expectDensity(draw, logDensity, [lower, upper]) {
  const random = new Random(1);
  const draws = sorted(Array.from({ length: DRAWS }, () => draw(random)));
  const cells = 20_000;
  const step = (upper - lower) / cells;
  const logs = Array.from({ length: cells }, (_, i) => logDensity(lower + (i + 0.5) * step));
  const top = Math.max(...logs);
  let total = 0;
  const below = logs.map((value) => (total += Math.exp(value - top)));
  const gaps = draws.map((x, i) => {
    return Math.abs(below[Math.floor((x - lower) / step)] / total - (i + 0.5) / DRAWS);
  });
  expect(Math.max(...gaps)).toBeLessThan(2.23 / Math.sqrt(DRAWS));
}

const logHeight = (intervals, x) =>
  Math.log(intervals.reduce((h, i) => h + (x > i.lower && x < i.upper ? (i.weight ?? 1) : 0), 0));

describe('truncated draws', () => {
  const spikeAndSlab = [
    { lower: -0.05, upper: 0.05, weight: 500 },
    { lower: -2, upper: 2 },
  ];

  test.each([
    ['uncut', 1, 2, [{ lower: -Infinity, upper: Infinity }], [-11, 13]],
    ['around the mean', 0, 1, [{ lower: -0.3, upper: 2.5 }], [-0.3, 2.5]],
    ['1,000 sd above', 0, 1, [{ lower: 1000, upper: Infinity }], [1000, 1000.02]],
    ['a sliver 50 sd below', 3, 0.1, [{ lower: -2.001, upper: -2 }], [-2.001, -2]],
    ['under a spike and slab', 1, 0.3, spikeAndSlab, [-2, 2]],
    ['with no information', 0, Infinity, spikeAndSlab, [-2, 2]],
  ])('normal, %s', (_, mean, sd, intervals, range) => {
    expectDensity(
      (random) => drawTruncatedNormal(random, { mean, sd }, ...intervals),
      (x) => logHeight(intervals, x) - ((x - mean) / sd) ** 2 / 2,
      range,
    );
  });

  test.each([
    ['uncut, with a small shape', 0.2, 3, [{ lower: 0, upper: Infinity }], [-90, 3]],
    ['far above', 2000, 2000, [{ lower: 3, upper: Infinity }], [1.0986, 1.104]],
    ['far below', 2000, 2000, [{ lower: 0, upper: 0.1 }], [-2.312, -2.3025]],
    ['with shape 0', 0, 1e-3, [{ lower: 0.01, upper: Infinity }], [-5, 10]],
    ['with shape -1 and rate 0', -1, 0, [{ lower: 0.01, upper: Infinity }], [-5, 15]],
    [
      'on two intervals',
      9,
      6,
      [
        { lower: 0.9, upper: 1.1, weight: 9 },
        { lower: 0.1, upper: 9 },
      ],
      [-3, 3],
    ],
  ])('gamma, %s', (_, shape, rate, intervals, logRange) => {
    expectDensity(
      (random) => Math.log(drawTruncatedGamma(random, { shape, rate }, ...intervals)),
      (v) => logHeight(intervals, Math.exp(v)) + shape * v - rate * Math.exp(v),
      logRange,
    );
  });

  test.each([
    (r) => drawTruncatedNormal(r, { mean: 0, sd: 1 }, { lower: 2, upper: 1 }),
    (r) => drawTruncatedNormal(r, { mean: NaN, sd: 1 }, { lower: 0, upper: 1 }),
    (r) => drawTruncatedNormal(r, { mean: 0, sd: -1 }, { lower: 0, upper: 1 }),
    (r) => drawTruncatedNormal(r, { mean: 0, sd: 0 }, { lower: 0, upper: 1 }),
    (r) => drawTruncatedNormal(r, { mean: 0, sd: Infinity }, { lower: 0, upper: Infinity }),
    (r) => drawTruncatedGamma(r, { shape: -1, rate: 1 }, { lower: 0, upper: 1 }),
    (r) => drawTruncatedGamma(r, { shape: 0, rate: 0 }, { lower: 1, upper: Infinity }),
  ])('a density without a finite area is refused (%#)', (draw) => {
    expect(() => draw(new Random(1))).toThrow('finite, positive area');
  });
});

describe('conjugate draws follow prior × likelihood^0.4', () => {
  const gamma = { shape: 3, rate: 2 };
  const gammaLog = (x) => 2 * Math.log(x) - 2 * x;

  test('a mean', () => {
    expectDensity(
      (random) => drawMean(random, { mean: 1, sd: 0.5 }, { count: 6, sum: -9, variance: 2 }, 0.4),
      (x) => normalLogPdf(x, 1, 0.5) + 0.4 * 6 * normalLogPdf(-1.5, x, Math.SQRT2),
      [-4, 4],
    );
  });

  test('a variance', () => {
    expectDensity(
      (random) => 1 / drawVariance(random, gamma, { count: 10, squares: 40 }, 0.4),
      (x) => gammaLog(x) + 0.4 * 10 * normalLogPdf(2, 0, x ** -0.5),
      [0, 4],
    );
  });

  test('a rate', () => {
    expectDensity(
      (random) => drawRate(random, gamma, { events: 30, exposure: 5 }, 0.4),
      (x) => gammaLog(x) + 0.4 * (30 * Math.log(x) - 5 * x),
      [0, 15],
    );
  });

  test('a probability', () => {
    expectDensity(
      (random) =>
        drawProbability(random, { alpha: 2, beta: 1 }, { successes: 3, failures: 9 }, 0.4),
      (x) => Math.log(x) + 0.4 * (3 * Math.log(x) + 9 * Math.log(1 - x)),
      [0, 1],
    );
  });

  test('coefficients', () => {
    const x = [0.5, 1, 2, 3];
    const y = Float64Array.of(1, 0, 3, 4);
    const moments = new Float64Array(6);
    new PrefixMoments(Float64Array.from(x.flatMap((v) => [1, v])), y).segment(0, 4, moments);
    const law = new CoefficientConditional(2, { mean: 0.3, sd: 2 }).observe(moments, 0.4);
    const logJoint = ([a, b]) =>
      x.reduce((total, v, t) => total + 0.4 * normalLogPdf(y[t], a + b * v), 0) +
      normalLogPdf(a, 0.3, 2) +
      normalLogPdf(b, 0.3, 2);
    const logRatio = (point) => logJoint(point) - law.logDensity(point);
    expect(logRatio([2, -1])).toBeCloseTo(logRatio([0, 1]), 10);

    const grid = Array.from({ length: 60 }, (_, i) => -9 + 0.3 * i);
    const marginal = (b) => 18 * average(grid.map((a) => Math.exp(law.logDensity([a, b]))));
    expect(18 * average(grid.map(marginal))).toBeCloseTo(1, 6);
    const out = new Float64Array(3);
    expectDensity(
      (random) => (law.draw(random, out, 1), out[2]),
      (b) => Math.log(marginal(b)),
      [-4, 6],
    );
  });
});

describe('gibbs', () => {
  test('runs each kernel in turn with its own memory, and averages their acceptance', () => {
    const counting = {
      init: () => ({ steps: 0 }),
      step: (position, memory) => (position.push(++memory.steps), 0.5),
    };
    const sweep = gibbs(
      counting,
      conditional((position, _, { rows }) => position.push(rows)),
    );
    const position = [];
    const memory = structuredClone(sweep.init(position));
    const rates = [7, 9].map((rows) => sweep.step(position, memory, undefined, { rows }));
    expect(position).toEqual([1, 7, 2, 9]);
    expect(rates).toEqual([0.75, 0.75]);
  });

  test('refuses a bare function', () => {
    expect(() => gibbs(() => 1)).toThrow('conditional()');
  });
});
