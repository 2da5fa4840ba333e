import { gamma, laplace, readSeries, sliceSeries, spikeAndSlab, twoUniform } from 'breakwise';
import { jointDistributionTest } from 'breakwise/diagnostics';
import { ar, sparseChangePoint } from 'breakwise/models';
import { describe, expect, test } from 'vitest';
import { fromRoot } from '../../support/cli.js';
import { expectTemperedTarget } from '../chib-cp/tempered.js';

const short = sliceSeries(await readSeries(fromRoot('test/fixtures/tiny.csv')), 0, 10);
const spike = { spike: 0.3, slabWeight: 0.4 };

describe.each([
  ['two uniforms', twoUniform({ ...spike, slab: 4, varianceSlab: 10 })],
  [
    'unbounded slabs',
    spikeAndSlab({
      ...spike,
      slab: laplace({ scale: 0.7 }),
      varianceSlab: gamma({ shape: 2, rate: 1 }),
    }),
  ],
])('the published sampler under %s', (_, change) => {
  const staying = { alpha: 4, beta: 1 };
  const model = sparseChangePoint({ mean: ar(1), maxBreaks: 2, change, staying });

  test('passes the joint-distribution test', async () => {
    const options = { sampler: 'gibbs', seed: 1, workers: 0, rounds: 12, steps: 2 };
    expect((await jointDistributionTest(model, short, options)).problems).toEqual([]);
  });

  test.each([0, 0.5])('keeps to its target on the first rows, at exponent %d', (exponent) => {
    const posterior = model.bind(short);
    expectTemperedTarget(posterior, posterior.sampler('gibbs').kernel, 7, exponent);
  });
});
