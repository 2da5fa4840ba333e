import {
  gamma,
  inverseGamma,
  laplace,
  logNormal,
  normal,
  Random,
  readSeries,
  spikeAndSlab,
  twoUniform,
} from 'breakwise';
import { calibrate, jointDistributionTest } from 'breakwise/diagnostics';
import { ar, defineBreakModel, defineModel, sparseChangePoint } from 'breakwise/models';
import { normalLogPdf } from 'breakwise/numerics';
import { describe, expect, it } from 'vitest';
import exactDisasters from '../../../examples/disasters-exact.js';
import { estimate, expectMean } from '../../samplers/kernels/support.js';
import { fromRoot } from '../../support/cli.js';
import { breakCounts, drawsOf, poisson, valuesAt } from './support.js';

it('rewrites the sparse Gaussian regression, and gets the same posterior', async () => {
  const series = await readSeries(fromRoot('test/fixtures/tiny.csv'));
  const shared = {
    mean: ar(1),
    maxBreaks: 2,
    change: twoUniform({ spike: 0.1, slab: 4, varianceSlab: 10, penalty: -3 }),
  };
  const rewritten = defineBreakModel({
    ...shared,
    parameters: {
      intercept: normal({ sd: 1 }),
      lag1: normal({ sd: 1 }),
      variance: inverseGamma({ shape: 0.2, scale: 0.2 }),
    },
    logLikelihood: (p, { y, x }, t) =>
      normalLogPdf(y[t], p.intercept + p.lag1 * x.lag1[t], Math.sqrt(p.variance)),
  });
  const ours = await rewritten.fit(series, { workers: 0, seed: 1, draws: 2500 });
  const builtIn = await sparseChangePoint({ ...shared, standardize: false }).fit(series, {
    workers: 0,
    seed: 1,
    draws: 1000,
  });
  expect(ours.draws.variables).toEqual(builtIn.draws.variables);
  const expected = {
    intercept: [0.16, 0.578, 0.262],
    lag1: [0.36, 0.463, 0.177],
    variance: [0.014, 0.5, 0.486],
  };
  for (const [name, shares] of Object.entries(expected)) {
    shares.forEach((share, count) =>
      expectMean(
        breakCounts(ours, name).map((drawn) => +(drawn === count)),
        share,
        0.015,
        0.005,
      ),
    );
  }
  // The variance's tail is too heavy for its own mean to have a reliable error.
  const quantities = [
    ...['logLikelihood', 'intercept[3]', 'lag1[3]'].map((name) => (fit) => drawsOf(fit, name)),
    (fit) => drawsOf(fit, 'variance[3]').map(Math.log),
  ];
  for (const quantity of quantities) {
    const { mean, error } = estimate(quantity(builtIn));
    expectMean(quantity(ours), mean, 0.1, 2 * error);
  }
});

it('matches the exact answer where long regimes are approximated', async () => {
  const random = new Random(3);
  const y = Array.from({ length: 500 }, (_, t) =>
    poisson(t >= 200 && t < 205 ? 7 : t < 330 ? 2 : 2.6, random),
  );
  const exact = await exactDisasters.fit(y, { workers: 0, seed: 1, draws: 2500 });
  const jump = await exactDisasters.fit(y, {
    workers: 0,
    seed: 1,
    draws: 600,
    chains: 2,
    sampler: 'jump',
  });
  for (const quantity of [
    breakCounts,
    (fit) => valuesAt(fit, 'rate', 203),
    (fit) => valuesAt(fit, 'rate', 500),
  ]) {
    const { mean, error } = estimate(quantity(exact));
    expectMean(quantity(jump), mean, 0.1, 2 * error);
  }
});

describe('the samplers keep the joint distribution', () => {
  const gaussian = {
    parameters: { level: normal({ sd: 0.5 }), noise: gamma({ shape: 8, rate: 8 }) },
    logLikelihood: ({ level, noise }, { y }, t) => normalLogPdf(y[t], level, noise),
    simulate: ({ level, noise }, _data, _t, random) => level + noise * random.normal(),
  };
  const change = spikeAndSlab({
    spike: 0.1,
    slabWeight: 0.3,
    slab: laplace({ scale: 0.4 }),
    varianceSlab: logNormal({ sdLog: 0.3 }),
  });
  const series = (rows) => Array.from({ length: rows }, (_, t) => Math.sin(t));
  const run = { workers: 0, seed: 1 };

  // 70 rows hold both short regimes, which are summed, and long ones, which are approximated.
  it.each([
    ['an unknown number of breaks', { maxBreaks: 4, staying: { alpha: 30, beta: 1 } }],
    ['two breaks in one parameter', { breaks: 2, breaking: ['level'] }],
    ['sparse slots', { maxBreaks: 3, change }],
    ['two sparse breaks', { breaks: 2, change }],
  ])('with %s', async (_, options) => {
    const model = defineBreakModel({ ...gaussian, ...options });
    const result = await jointDistributionTest(model, series(70), {
      ...run,
      chains: 100,
      rounds: 12,
      steps: 2,
    });
    expect(result.problems).toEqual([]);
    expect(result.acceptance).toBeGreaterThan(0.1);
  });

  it.each(['slice', 'metropolis'])('without breaks, by %s', async (sampler) => {
    const result = await jointDistributionTest(defineModel(gaussian), series(5), {
      ...run,
      sampler,
    });
    expect(result.problems).toEqual([]);
  });

  it('and are calibrated after warm-up', async () => {
    const model = defineBreakModel({ ...gaussian, breaking: ['level'], maxBreaks: 2 });
    const result = await calibrate(model, series(60), { ...run, replications: 60, warmup: 40 });
    expect(result.problems).toEqual([]);
  });
});
