import { BreakColumns, derive, monitored, readSeries, twoUniform } from 'breakwise';
import { diagnose } from 'breakwise/diagnostics';
import { ar, sparseChangePoint } from 'breakwise/models';
import { expect, test } from 'vitest';
import { fromRoot } from '../../support/cli.js';

/** The probabilities of 1, 2 and 3 regimes for the intercept, lag1 and the variance, to 0.005. */
const REGIMES = [
  [0.16, 0.578, 0.262],
  [0.36, 0.463, 0.177],
  [0.014, 0.5, 0.486],
];

test('the published sampler gives the reference and the default posterior on tiny.csv', async () => {
  const series = await readSeries(fromRoot('test/fixtures/tiny.csv'));
  const change = twoUniform({ spike: 0.1, slab: 4, varianceSlab: 10, penalty: -3 });
  const model = sparseChangePoint({ mean: ar(1), standardize: false, maxBreaks: 2, change });
  const options = { seed: 1, workers: 0, targetEss: 2000 };
  const published = await model.fit(series, { ...options, sampler: 'gibbs' });
  expect(published.converged).toBe(true);
  expect(published.warnings).toContainEqual(expect.stringMatching(/known to miss modes/));

  const columns = new BreakColumns(published.breaks);
  REGIMES.forEach((probabilities, j) => {
    probabilities.forEach((probability, changes) => {
      const flags = derive(published.draws, 'flag', (values, at) => {
        return +(columns.changesOf(values, at, j) === changes);
      });
      const [{ mean, mcseMean }] = diagnose([flags]);
      expect(Math.abs(mean - probability)).toBeLessThan(0.005 + 4 * mcseMean);
    });
  });

  const others = diagnose(monitored(await model.fit(series, options)));
  diagnose(monitored(published)).forEach(({ mean, mcseMean }, j) => {
    const error = Math.hypot(mcseMean, others[j].mcseMean);
    expect(Math.abs(mean - others[j].mean)).toBeLessThan(4 * error);
  });
});
