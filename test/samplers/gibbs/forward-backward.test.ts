import { durations, Random } from 'breakwise';
import { logSumExp } from 'breakwise/numerics';
import { forwardBackward, RegimeFilter } from 'breakwise/samplers';
import { expect, test } from 'vitest';
import { enumerate, expectLaw } from '../segmentation/enumerate.js';

const staying = durations({ alpha: 3, beta: 1.5 });

const regimesOf = (logLikelihood) => ({
  staying,
  breaks: (position) => position.breaks,
  logLikelihoods(_, regime, from, to, out) {
    for (let t = from; t < to; t++) out[t] = logLikelihood(regime, t);
  },
});

test.each([1, 0.3, 0])('break rows follow their conditional at exponent %d', (exponent) => {
  const rows = 8;
  const logLikelihood = (k, t) => {
    if (t >= rows) throw new Error('A later row was read.');
    return k === 1 && t === 5 ? -Infinity : 1.5 * Math.sin(3 * k + t * t);
  };
  const { law } = enumerate(2, rows, staying, (from, to, k) => {
    let total = 0;
    for (let t = from; t < to && exponent > 0; t++) total += exponent * logLikelihood(k, t);
    return total;
  });
  const kernel = forwardBackward(regimesOf(logLikelihood));
  const position = { breaks: Int32Array.of(1, 2) };
  const random = new Random(1);
  expectLaw(law, 10_000, () => {
    for (let i = 0; i < 5; i++) kernel.step(position, null, random, { rows, exponent });
    return position.breaks;
  });
});

test.each([0.01, 1, 1000])('the filter equals a plain one, at log-likelihoods near %d', (size) => {
  const logLikelihood = (k, t) => size * Math.sin(k + (k * t) / 40);
  const stay = [0.99, 0.5, 0.999, 0.9, 1];
  let state = stay.map((_, k) => (k === 0 ? logLikelihood(0, 0) : -Infinity));
  for (let t = 1; t < 600; t++) {
    state = state.map((value, k, before) => {
      const enter = k > 0 ? before[k - 1] + Math.log(1 - stay[k - 1]) : -Infinity;
      return logSumExp([value + Math.log(stay[k]), enter]) + logLikelihood(k, t);
    });
  }
  const logOdds = Float64Array.from(stay.slice(0, 4), (p) => Math.log(p / (1 - p)));
  const filter = new RegimeFilter(regimesOf(logLikelihood));
  expect(filter.forward({}, logOdds, 600, 1)).toBeCloseTo(state[4], 7);
});

test('a NaN likelihood is named by row and regime', () => {
  const kernel = forwardBackward(regimesOf((k, t) => (k === 1 && t === 4 ? NaN : 0)));
  const position = { breaks: Int32Array.of(2, 6) };
  const step = () => kernel.step(position, null, new Random(1), { rows: 9, exponent: 1 });
  expect(step).toThrow('row 5 is NaN in regime 2');
});
