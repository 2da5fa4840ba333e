import { dieboldMariano, kupiec } from 'breakwise/diagnostics';
import { expect, it } from 'vitest';
import reference from './reference.json';

const rows = Array.from({ length: 60 }, (_, i) => i + 1);
const first = rows.map((t) => (Math.sin(t / 2) + Math.cos(t * t)) ** 2);
const second = rows.map((t) => (0.8 * Math.sin(t / 3) + 0.9 * Math.cos(t ** 3)) ** 2);

it.each(reference)("equals R's dm.test at horizon $horizon", ({ horizon, statistic, pValue }) => {
  const test = dieboldMariano(first, second, { horizon });
  expect(test.statistic).toBeCloseTo(statistic, 8);
  expect(test.pValue).toBeCloseTo(pValue, 8);
});

it('uses the sample variance and the normal distribution when asked', () => {
  const test = dieboldMariano([1, 2, 3, 6], [0, 0, 0, 0], { horizon: 3, variance: 'sample' });
  expect(test.statistic).toBeCloseTo(3 / Math.sqrt(14 / 3 / 4), 12);
  expect(test.pValue).toBeCloseTo(0.005479, 6);
});

it('tapers a long-run variance that would be negative', () => {
  // γ₀ = 1 and γ₁ = −59/60, so Bartlett's weights leave 1/60.
  const alternating = rows.map((t) => 0.1 + (-1) ** t);
  const { statistic } = dieboldMariano(
    alternating,
    rows.map(() => 0),
    { horizon: 2 },
  );
  expect(statistic).toBeCloseTo(0.1 * Math.sqrt(58 * 59), 9);
});

it('copes with losses that are equal, or a constant apart', () => {
  expect(dieboldMariano(first, first)).toEqual({ difference: 0, statistic: 0, pValue: 1 });
  expect(
    dieboldMariano(
      first,
      first.map((x) => x + 0.1),
    ),
  ).toMatchObject({ statistic: null, pValue: 0 });
  expect(() => dieboldMariano(first, second, { horizon: 60 })).toThrow(/more than 60 rows/);
});

it("computes Kupiec's likelihood ratio, with no exceedance too", () => {
  const logLikelihood = (p) => 7 * Math.log(p) + 243 * Math.log(1 - p);
  expect(kupiec(7, 250, 0.01).statistic).toBeCloseTo(
    2 * (logLikelihood(0.028) - logLikelihood(0.01)),
    10,
  );
  expect(kupiec(0, 250, 0.01).statistic).toBeCloseTo(-500 * Math.log(0.99), 10);
  expect(kupiec(0, 250, 0.01).pValue).toBeCloseTo(0.02498, 5);
  expect(kupiec(5, 500, 0.01).pValue).toBe(1);
});
