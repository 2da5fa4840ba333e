import { readSeries } from 'breakwise';
import { summarize } from 'breakwise/diagnostics';
import { average, sum } from 'breakwise/numerics';
import { describe, expect, it } from 'vitest';
import customPrior, { semicircle } from '../../examples/custom-prior.js';
import exactDisasters from '../../examples/disasters-exact.js';
import disasters from '../../examples/disasters.js';
import nile from '../../examples/nile.js';
import { breakCounts, drawsOf, valuesAt } from '../models/define/support.js';
import { estimate, expectMean } from '../samplers/kernels/support.js';
import { fromRoot } from '../support/cli.js';

const read = (name) => readSeries(fromRoot(`examples/data/${name}.csv`));
const run = { workers: 0, seed: 1 };

describe('the examples, at default settings', () => {
  it('date the fall in coal-mining disasters, as the exact method does', async () => {
    const coal = await read('coal');
    const fit = await disasters.fit(coal, run);
    const exact = await exactDisasters.fit(coal, run);
    expect(sum(coal.values)).toBe(191);
    expect(fit).toMatchObject({ converged: true, warnings: [] });
    expect(Math.abs(Number(summarize(fit).breaks[0].date) - 1891)).toBeLessThanOrEqual(2);
    for (const quantity of [breakCounts, (own) => valuesAt(own, 'rate', 112)]) {
      const { mean, error } = estimate(quantity(exact));
      expectMean(quantity(fit), mean, 0.06, 2 * error);
    }
  });

  it("date the fall in the Nile's level", async () => {
    const fit = await nile.fit(await read('nile'), run);
    expect(fit.converged).toBe(true);
    const [{ date, probability, changes }, ...others] = summarize(fit).breaks;
    expect([date, others, changes.level]).toEqual(['1899', [], probability]);
    // The exact posterior has 0.04% over three years from 1899, and such draws may not count as that break.
    expect(probability).toBeGreaterThan(0.99);
    expect(average(drawsOf(fit, 'level[2]'))).toBeCloseTo(850, -1);
    expect(drawsOf(fit, 'noise[1]')).toEqual(drawsOf(fit, 'noise[2]'));
  });

  it('fit under a custom prior', async () => {
    const fit = await customPrior.fit(await read('nile'), run);
    expect(semicircle.logDensity(0)).toBeCloseTo(Math.log(2 / Math.PI), 9);
    expect(fit.converged).toBe(true);
    // R's arima gives 0.506.
    expect(average(drawsOf(fit, 'persistence[1]'))).toBeCloseTo(0.506, 1);
  });
});
