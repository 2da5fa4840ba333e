import { laplace, logNormal, sample, spikeAndSlab, twoUniform } from 'breakwise';
import { calibrate, jointDistributionTest } from 'breakwise/diagnostics';
import { ar, constant, sparseChangePoint } from 'breakwise/models';
import { expect, test } from 'vitest';
import { expectSameMean, hasRegimes } from '../../support/monte-carlo.js';
import { shortSeries, steps, withOnly } from './support.js';

const slabs = { spike: 0.2, slab: 2, varianceSlab: 3 };
const base = { standardize: false, mean: constant(), maxBreaks: 3, staying: { alpha: 6, beta: 1 } };
const models = {
  'an autoregression': { mean: ar(1), change: twoUniform({ ...slabs, penalty: -2 }) },
  'more slots than one move places': {
    maxBreaks: 11,
    change: twoUniform({ ...slabs, slabWeight: 0.1 }),
  },
  'other slabs and lengths': {
    staying: { alpha: 20, beta: 4 },
    change: spikeAndSlab({
      spike: 0.3,
      slabWeight: 0.4,
      slab: laplace({ location: 0.5, scale: 1 }),
      varianceSlab: logNormal({ meanLog: 0, sdLog: 1 }),
    }),
  },
};

test.each(Object.keys(models))(
  'whole sweeps pass the joint-distribution test with %s',
  async (name) => {
    const model = sparseChangePoint({ ...base, ...models[name] });
    const { problems } = await jointDistributionTest(model, shortSeries, {
      seed: 1,
      chains: 200,
      rounds: 25,
    });
    expect(problems).toEqual([]);
  },
);

// On a short series nearly every row is a candidate, which hides an error in their weights.
test('resiting agrees with resegmenting where candidates are sparse', async () => {
  let noise = 0;
  const values = steps([[300, 0, 1]]).map((e, t) => (noise = 0.4 * noise + e) + 0.9 * (t >= 150));
  const run = async (moves) => {
    const model = withOnly({ levels: 1, walk: 1, ...moves }, ar(1), { change: twoUniform() });
    const fit = await sample(model, values, { seed: 1, workers: 0, draws: 6000 });
    return hasRegimes(fit, 'intercept', 3);
  };
  expectSameMean(await run({ resite: 8 }), await run({ resegment: 1 }));
});

// CALIBRATION=2000 runs it in full.
test('the default sampler is calibrated', async () => {
  const model = sparseChangePoint({ ...base, ...models['an autoregression'] });
  const replications = Number(process.env.CALIBRATION ?? 60);
  expect(
    (await calibrate(model, shortSeries, { seed: 1, replications, warmup: 10 })).problems,
  ).toEqual([]);
}, 3_600_000);
