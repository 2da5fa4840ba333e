import { sample, toSeries } from 'breakwise';
import { loo, waic } from 'breakwise/diagnostics';
import { expect, test } from 'vitest';
import { eachRow } from '../../../diagnostics/calibration/pointwise.js';
import reference from './loo.json';
import { normalModel } from './normal-model.js';

const model = normalModel();
const series = toSeries(reference.y);
const posterior = model.bind(series);

/** A fit of two chains with the draws that R was given. */
function fitOf(means, variances) {
  const draws = means.flatMap((mean, i) => {
    const draw = new Float64Array(5);
    posterior.record({ mean, variance: variances[i] }, posterior.rows, draw);
    return [...draw];
  });
  const half = draws.length / 2;
  const chains = [draws.slice(0, half), draws.slice(half)].map((x) => Float64Array.from(x));
  const { variables, rows } = posterior;
  return { kind: 'bayesian', series, n: rows, converged: true, draws: { variables, chains } };
}

const fit = fitOf(reference.mean, reference.variance);

test.each(Object.entries({ waic, loo }))(
  "%s equals R's, and doubts the outlier",
  async (name, score) => {
    const result = await score(model, fit);
    for (const [key, expected] of Object.entries(reference[name])) {
      const ours = typeof expected === 'number' ? [result[key]] : [...result[key]];
      expect(ours, key).toEqual([expected].flat().map((x) => expect.closeTo(x, 8)));
    }
    expect(result.warnings).toEqual([expect.stringMatching(/^1 of 10 rows/)]);
  },
);

test('blocks of rows give what one block gives', () => {
  const rows = (size) => Array.from(eachRow(posterior.rowLogLikelihoods, fit, size), (x) => [...x]);
  expect(rows(450)).toEqual(rows(1e6));
  expect(rows(1)).toHaveLength(10);
});

test('loo agrees with refitting without the row', async () => {
  const y = [0.3, -1, 0.5, 1.2, 0.1, -0.4, 0.8, 2];
  const options = { draws: 1000, seed: 1, workers: 0 };
  const { pointwise } = await loo(model, await sample(model, y, options));
  const refit = await sample(model, y.slice(1), options);
  const [first] = eachRow(model.bind(toSeries(y)).rowLogLikelihoods, { ...refit, n: y.length });
  const density = first.reduce((total, x) => total + Math.exp(x), 0) / first.length;
  expect(Math.abs(pointwise[0] - Math.log(density))).toBeLessThan(0.02);
});

test('too few draws for a tail are reported, and a wrong model is refused', async () => {
  const short = await loo(model, fitOf(reference.mean.slice(0, 8), reference.variance));
  expect(short.paretoK).toEqual(new Array(10).fill(null));
  expect(short.warnings[0]).toContain('10 of 10 rows');
  const other = { ...fit, series: toSeries(reference.y.map((y) => y + 1)) };
  await expect(loo(model, other)).rejects.toThrow('the model that made the fit');
  await expect(waic(model, { kind: 'frequentist' })).rejects.toThrow('Bayesian fit');
});
