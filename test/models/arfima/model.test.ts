import { Random, toSeries } from 'breakwise';
import { arfima, createModel, gph, localWhittle } from 'breakwise/models';
import { Matrix, inverse } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { estimateOrder } from '../../../models/arfima/estimate.js';
import { periodogram } from '../../../models/arfima/periodogram.js';
import { plainLikelihood, simulate } from './plain.js';

const noise = (length, seed) => {
  const random = new Random(seed);
  return Float64Array.from({ length }, () => random.normal());
};
const cumulated = (values, total = 0) => values.map((value) => (total += value));
const persistent = simulate({ d: 0.3, ar: [-0.5], ma: [] }, 500, 1);

describe('arfima', () => {
  test.each([
    [{ d: 0.3, ar: [0.6], ma: [0.4] }],
    [{ d: -0.3, ar: [], ma: [0.5] }],
    [{ d: 0.1, ar: [0.9, -0.6], ma: [] }],
  ])('recovers %j', async (process) => {
    const { d, ar, ma } = process;
    const fit = await arfima({ order: [ar.length, ma.length] }).fit(simulate(process, 1000, 2));
    expect(fit.converged).toBe(true);
    const truth = [0, d, ...ar, ...ma, 1];
    expect(Object.keys(fit.estimates)).toHaveLength(truth.length);
    Object.values(fit.estimates).forEach(({ value, se }, i) => {
      expect(Math.abs(value - truth[i])).toBeLessThan(3.5 * se);
    });
  });

  test('stops at a maximum of the plain likelihood, with its inverse Hessian as errors', async () => {
    const y = persistent.subarray(0, 120);
    const estimates = Object.values((await arfima({ order: [1, 0] }).fit(y)).estimates);
    const h = 1e-3;
    const at = (...moves) => {
      const point = estimates.map(({ value }) => value);
      for (const [i, by] of moves) point[i] += by;
      const [mean, d, ar, variance] = point;
      return plainLikelihood(y, { d, ar: [ar], ma: [] }, { mean, variance }, 60).logLikelihood;
    };
    const slope = (i, ...moves) => (at([i, h], ...moves) - at([i, -h], ...moves)) / (2 * h);
    const information = estimates.map((_, i) => {
      return estimates.map((_, j) => (slope(i, [j, -h]) - slope(i, [j, h])) / (2 * h));
    });
    const covariance = inverse(new Matrix(information));
    estimates.forEach(({ se }, i) => {
      expect(slope(i) * se).toBeCloseTo(0, 3);
      expect(se / Math.sqrt(covariance.get(i, i))).toBeCloseTo(1, 3);
    });
  });

  test.each([
    [1e-8, 0],
    [1e8, -1e8],
    [1, 1e8],
  ])('is the same at scale %d and shift %d', async (scale, shift) => {
    const model = arfima({ order: [1, 0] });
    const plain = await model.fit(persistent);
    const moved = await model.fit(persistent.map((value) => shift + scale * value));
    expect(moved.estimates.d.value).toBeCloseTo(plain.estimates.d.value, 5);
    expect((moved.estimates.mean.value - shift) / scale).toBeCloseTo(plain.estimates.mean.value, 5);
    expect(moved.estimates.mean.se / scale).toBeCloseTo(plain.estimates.mean.se, 3);
    expect(moved.logLikelihood + 500 * Math.log(scale)).toBeCloseTo(plain.logLikelihood, 4);
  });

  test('chooses the order by BIC, alike on any number of workers', async () => {
    const model = arfima({ order: 'auto', maxOrder: 1 });
    const fit = await model.fit(persistent, { workers: 0 });
    expect(fit.details.order).toEqual({ p: 1, q: 0 });
    expect(fit.details.orders).toHaveLength(4);
    expect(Math.min(...fit.details.orders.map(({ bic }) => bic))).toBeCloseTo(fit.bic, 4);
    expect((await model.fit(persistent, { workers: 2 })).details).toEqual(fit.details);
  });

  test('reaches from a warm start what a full search finds', () => {
    const earlier = estimateOrder(persistent.subarray(0, 495), [1, 0], 'stationary');
    const warm = estimateOrder(persistent, [1, 0], 'stationary', earlier, { added: 5, dropped: 0 });
    expect(warm.chosen.drift).toBeGreaterThan(0);
    expect(warm.process.d).toBeCloseTo(
      estimateOrder(persistent, [1, 0], 'stationary').process.d,
      3,
    );
  });

  test.each([
    ['a random walk', cumulated(noise(400, 3)), [0, 0], /d ended (on|near) its bound of 0.5/],
    ['a walk with drift', cumulated(noise(400, 3).map((e) => e + 0.3)), [1, 0], /unit root/],
    [
      'differenced noise',
      noise(401, 4).map((e, t, all) => e - (all[t - 1] ?? 0)),
      [0, 0],
      /on its bound of -0.5/,
    ],
  ])('warns of the bound on %s', async (_, y, order, warning) => {
    const fit = await arfima({ order }).fit(y);
    expect(fit.warnings.join()).toMatch(warning);
    expect(fit.logLikelihood).toBeGreaterThan(-Infinity);
  });

  test('says so when it finds no maximum', async () => {
    const fit = await arfima().fit(Float64Array.from({ length: 450 }, (_, t) => t));
    expect(fit.converged).toBe(false);
    expect(fit.warnings.join()).toMatch(/did not converge/);
  });

  test.each([10, 25, 200])(
    'fits %i rows of white noise no worse than a lower order',
    async (rows) => {
      const y = noise(rows, rows);
      const [low, high] = await Promise.all([0, 1].map((p) => arfima({ order: [p, p] }).fit(y)));
      expect(high.logLikelihood).toBeGreaterThanOrEqual(low.logLikelihood);
      for (const { value, se } of Object.values(high.estimates)) expect(value + se).not.toBeNaN();
    },
  );

  test('refuses bad input', async () => {
    expect(() => arfima({ orders: [1, 1] })).toThrow(/Did you mean "order"/);
    expect(() => arfima({ order: [1] })).toThrow(/pair/);
    expect(() => arfima({ order: [1, -1] })).toThrow(/MA order/);
    expect(() => arfima({ maxOrder: 2 })).toThrow(/only to order "auto"/);
    await expect(createModel('arfima', { order: '1,d,1' })).rejects.toThrow(/P,Q/);
    await expect(arfima().fit(noise(9, 1))).rejects.toThrow(/at least 10/);
    await expect(arfima().fit(new Array(50).fill(2))).rejects.toThrow(/constant/);
  });
});

describe('estimates of d from low frequencies', () => {
  test.each([37, 64])('rest on the periodogram of any length, such as %i', (n) => {
    const y = noise(n, n);
    const { frequencies, powers } = periodogram(y);
    expect(powers).toHaveLength(Math.ceil(n / 2) - 1);
    frequencies.forEach((omega, j) => {
      const part = (wave) => y.reduce((total, value, t) => total + value * wave(omega * t), 0);
      expect(powers[j]).toBeCloseTo((part(Math.cos) ** 2 + part(Math.sin) ** 2) / n, 10);
    });
  });

  test.each([gph, localWhittle])('are exact for the spectrum that they assume', (estimate) => {
    const y = new Float64Array(200);
    for (let j = 1; j < 100; j++) {
      const omega = (2 * Math.PI * j) / 200;
      const amplitude = (estimate === gph ? 2 * Math.sin(omega / 2) : omega) ** -0.7;
      y.forEach((_, t) => (y[t] += amplitude * Math.cos(omega * t + j)));
    }
    expect(estimate(toSeries(y), { bandwidth: 30 }).d).toBeCloseTo(0.7, 9);
    expect(() => estimate(y, { bandwidth: 100 })).toThrow(/from 2 to 99/);
  });
});
