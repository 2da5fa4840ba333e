import { backtest, forecast, monitored, sliceSeries, toSeries } from 'breakwise';
import { absorbRows, ar, chibChangePoint } from 'breakwise/models';
import { describe, expect, test } from 'vitest';
import { expectSameMean } from '../../support/monte-carlo.js';
import { steps } from '../sparse-cp/support.js';

const quick = { workers: 0, seed: 1 };
const series = toSeries(
  steps([
    [50, 0, 1],
    [14, 4, 0.5],
  ]),
);
const upTo = (rows) => sliceSeries(series, 0, rows);
// Nothing in these priors is set from the data, so a fresh fit has the same target.
const literal = { mean: ar(1), standardize: false };

describe('a backtest', () => {
  test.each([{ maxBreaks: 3 }, { breaks: 2 }])(
    'with %j equals a fresh fit at each origin',
    async (count) => {
      const model = chibChangePoint({ ...literal, ...count });
      const { forecasts } = (
        await backtest(model, series, { ...quick, holdout: 16, particles: 500 })
      ).models[0];
      for (const origin of [48, 53, 63]) {
        const [fresh] = (await forecast(model, upTo(origin), { ...quick, draws: 500 })).forecasts;
        const own = forecasts.find((made) => made.origin === origin);
        // Each is an average over 2,000 draws, whose medians vary by less than the whole spread.
        const error = (fresh.q75 - fresh.q25) * Math.sqrt(2 / 2000);
        expect(Math.abs(own.q50 - fresh.q50)).toBeLessThan(4 * error);
        expect(Math.abs(own.q95 - fresh.q95)).toBeLessThan(8 * error);
      }
    },
  );

  test('refuses a rolling window, and stops when it is cancelled', async () => {
    const model = chibChangePoint(literal);
    await expect(backtest(model, series, { ...quick, window: 30 })).rejects.toThrow(
      /no rolling window/,
    );
    const controller = new AbortController();
    const onProgress = ({ phase }) => phase.endsWith('forecasting') && controller.abort();
    await expect(
      backtest(model, series, { ...quick, onProgress, signal: controller.signal }),
    ).rejects.toThrow(/cancelled/);
  });
});

describe('an update', () => {
  async function carried(model) {
    let state;
    const fit = await model.fit(upTo(45), {
      ...quick,
      draws: 300,
      onState: (latest) => (state = latest),
    });
    return (await absorbRows(model, { fit, state }, upTo(54), { workers: 0 })).fit;
  }

  test('with a fixed number of breaks equals a fresh fit, and drops the old evidence', async () => {
    const model = chibChangePoint({ ...literal, breaks: 2 });
    const fit = await carried(model);
    expect(fit).toMatchObject({ sampler: 'smc', converged: true, n: 53 });
    expect(fit.details.evidence).toBeUndefined();
    const fresh = monitored(await model.fit(upTo(54), quick));
    monitored(fit).forEach((quantity, i) => expectSameMean(quantity, fresh[i]));
  });

  test('without one fits afresh, and chooses the number again', async () => {
    const model = chibChangePoint({ ...literal, maxBreaks: 3 });
    expect(await carried(model)).toEqual(await model.fit(upTo(54), quick));
  });
});
