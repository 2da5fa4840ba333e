import { backtest, forecast, gamma } from 'breakwise';
import { bayesianModel, defineModel } from 'breakwise/models';
import { poissonLogPmf } from 'breakwise/numerics';
import { expect, it } from 'vitest';
import { stoppedClock } from '../../support/clock.js';

const counts = [3, 5, 2, 6, 0, 1, 4, 2];
const poisson = defineModel({
  parameters: { rate: gamma({ shape: 2, rate: 1 }) },
  logLikelihood: ({ rate }, { y }, t) => poissonLogPmf(y[t], rate),
});
const options = { workers: 0, seed: 1, chains: 2, draws: 50 };

it.each([
  ['elliptical', 120],
  ['smc', 120],
  ['smc', 30],
])('a backtest from 50 draws by %s has the %d particles asked for', async (sampler, particles) => {
  const seen = new Set();
  const watched = bayesianModel({
    name: 'watched',
    samplers: poisson.samplers,
    bind(series) {
      const posterior = poisson.bind(series);
      const predict = (held, ...rest) => {
        seen.add(held.positions.length);
        return posterior.predict(held, ...rest);
      };
      return { ...posterior, predict };
    },
  });
  await backtest(watched, counts, { ...options, holdout: 2, sampler, particles });
  expect([...seen]).toEqual([2 * particles]);
});

it('a forecast says that it has no use for particles', async () => {
  const { warnings } = await forecast(poisson, counts, { ...options, particles: 100 });
  expect(warnings).toContainEqual(expect.stringContaining('--particles applies to a backtest'));
});

it('tempering that time stops with runs at different stages is unconverged', async () => {
  // Time passes once the first run has ended a stage, and before the second has.
  const clock = stoppedClock();
  const onState = ({ populations }) => populations[0].exponent > 0 && clock.set(10.1);
  const fit = await poisson.fit(counts, { ...options, sampler: 'smc', maxSeconds: 10, onState });
  expect(fit.converged).toBe(false);
  expect(fit.warnings.join()).toContain('tempering had not reached the posterior');
});
