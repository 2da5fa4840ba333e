import { join } from 'node:path';
import { lineScale } from 'breakwise';
import { average, studentTLogPdf } from 'breakwise/numerics';
import { expect, it } from 'vitest';
import studentHar from '../../examples/student-har.js';
import { cliJson, fromRoot, scratch } from '../support/cli.js';
import { predictAt } from '../support/predicting.js';
import { market } from '../support/volatility.js';

const run = (...args) => cliJson([...args, '--workers', 1]);

it("forecasts, backtests and updates a user's file from the command line", async () => {
  const [file, model] = ['data/coal.csv', 'disasters-exact.ts'].map((name) =>
    fromRoot(`examples/${name}`),
  );
  const folder = join(scratch(), 'run');
  await run('fit', file, '--model', model, '--to', 1958, '--out', folder, '--seed', 1);
  const updated = await run('update', folder, file);
  const fresh = await run('forecast', file, '--model', model, '--seed', 2);
  expect(updated).toMatchObject({ absorbed: 4, converged: true });
  // The last rate has a deviation of 0.3, and each run at least 1,000 effective draws.
  expect(Math.abs(updated.forecasts[0].mean - fresh.forecasts[0].mean)).toBeLessThan(
    4 * 0.3 * Math.sqrt(2 / 1000),
  );
  expect(fresh.forecasts[0]).toMatchObject({ lower: 0, upper: 3 });
  const { results } = await run('backtest', file, '--models', model, '--holdout', 5, '--seed', 1);
  expect(results).toMatchObject([{ horizon: 1, n: 5 }]);
});

it("gives the Student HAR's next row its t distribution", () => {
  const series = market(100);
  const y = series.values;
  const [intercept, daily, weekly, monthly, variance, df] = [-1, 0.4, 0.3, 0.2, 0.25, 5];
  const levels = [
    intercept,
    daily,
    weekly,
    monthly,
    Math.log(variance),
    lineScale([2, Infinity]).toLine(df),
  ];
  const position = {
    count: 0,
    breaks: new Int32Array(7),
    levels: Float64Array.from({ length: 48 }, (_, i) => levels[i % 6]),
  };
  const [next] = predictAt(studentHar, series, position, [1]).predictives;
  const mean =
    intercept +
    daily * y[99] +
    weekly * average(y.subarray(-5)) +
    monthly * average(y.subarray(-22));
  expect(next.mean).toBeCloseTo(mean, 3);
  expect(next.sd).toBeCloseTo(Math.sqrt((variance * df) / (df - 2)), 3);
  expect(next.quantile(0.975)).toBeCloseTo(mean + 0.5 * 2.570582, 3);
  expect(next.logDensity(0)).toBeCloseTo(studentTLogPdf(0, df, mean, 0.5), 9);
});
