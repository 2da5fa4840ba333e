import { jointDistributionTest } from 'breakwise/diagnostics';
import { ar, chibChangePoint, simulate } from 'breakwise/models';
import { expect, test } from 'vitest';
import { expectTemperedTarget } from './tempered.js';

const parameters = { intercept: 0, lag1: 0.3, variance: 1 };
const short = simulate({ mean: ar(1), rows: 12, parameters }, { seed: 1 }).series;
const model = chibChangePoint({ mean: ar(1), breaks: 2, staying: { alpha: 4, beta: 1 } });

test.each(['exact', 'gibbs'])('%s passes the joint-distribution test', async (sampler) => {
  const options = { seed: 1, workers: 0, sampler, rounds: 8 };
  expect((await jointDistributionTest(model, short, options)).problems).toEqual([]);
});

test.each([0, 0.4])('gibbs keeps to its target on the first rows, at exponent %d', (exponent) => {
  const posterior = model.bind(short);
  expectTemperedTarget(posterior, posterior.sampler('gibbs').kernel, 6, exponent);
});
