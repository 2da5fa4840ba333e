import { gamma, halfCauchy, inverseGamma, normal, Random, toSeries, uniform } from 'breakwise';
import { summarize } from 'breakwise/diagnostics';
import { ar, defineModel } from 'breakwise/models';
import { normalLogPdf, poissonLogPmf, sum } from 'breakwise/numerics';
import { conditional, drawRate, gibbs, slice } from 'breakwise/samplers';
import { describe, expect, it } from 'vitest';
import { expectMean } from '../../samplers/kernels/support.js';
import { drawsOf } from './support.js';

const run = { workers: 0, seed: 1, chains: 2, draws: 1500 };
const counts = [3, 5, 2, 6, 0, 1];
const prior = { shape: 2, rate: 1 };
const poisson = {
  parameters: { rate: gamma(prior) },
  logLikelihood: ({ rate }, { y }, t) => poissonLogPmf(y[t], rate),
};

describe('defineModel', () => {
  it.each(['elliptical', 'slice', 'metropolis', 'tempered'])(
    'finds a conjugate posterior by %s',
    async (sampler) => {
      const fit = await defineModel(poisson).fit(counts, { ...run, sampler });
      expect(fit.converged).toBe(true);
      expectMean(drawsOf(fit, 'rate[1]'), 19 / 7, 0.02);
      expectMean(
        drawsOf(fit, 'rate[1]').map((x) => (x - 19 / 7) ** 2),
        19 / 49,
        0.02,
      );
    },
  );

  it("runs a user's Gibbs sweep", async () => {
    const model = defineModel({
      ...poisson,
      parameters: { ...poisson.parameters, idle: uniform({ lower: 2, upper: 4 }) },
      kernel: (target, { y }) =>
        gibbs(
          conditional((p, random, { rows, exponent }) => {
            p.rate = drawRate(
              random,
              prior,
              { events: sum(y.subarray(0, rows)), exposure: rows },
              exponent,
            );
          }),
          slice(target, ['idle']),
        ),
    });
    const fit = await model.fit(counts, run);
    expect(fit.sampler).toBe('custom');
    expectMean(drawsOf(fit, 'rate[1]'), 19 / 7, 0.02);
    expectMean(drawsOf(fit, 'idle[1]'), 3, 0.02);
  });

  it('takes a hierarchy of arrays and a whole likelihood', async () => {
    const free = { support: [-Infinity, Infinity] };
    const model = defineModel({
      parameters: { effects: [free, free], centre: normal({ sd: 1 }) },
      logPrior: ({ effects, centre }) => sum(effects.map((effect) => normalLogPdf(effect, centre))),
      totalLogLikelihood: ({ effects }, { y }, end) =>
        sum(y.subarray(0, end).map((value, t) => normalLogPdf(value, effects[t]))),
    });
    const fit = await model.fit([4, 0], run);
    expect(fit.draws.variables).toEqual(['logLikelihood', 'centre[1]', 'effects[1]', 'effects[2]']);
    expectMean(drawsOf(fit, 'centre[1]'), 1, 0.03);
    expectMean(drawsOf(fit, 'effects[1]'), 2.5, 0.03);
    expect(model.bind(toSeries([4, 0])).drawPrior).toBeUndefined();
  });

  it('converges from vague priors on data far from them', async () => {
    const random = new Random(2);
    const y = Array.from({ length: 50 }, () => 3e6 + 20 * random.normal());
    const model = defineModel({
      parameters: {
        level: normal({ sd: 1e8 }),
        variance: inverseGamma({ shape: 0.001, scale: 0.001 }),
      },
      logLikelihood: (p, { y }, t) => normalLogPdf(y[t], p.level, Math.sqrt(p.variance)),
    });
    const fit = await model.fit(y, { workers: 0, seed: 1 });
    expect(fit.converged).toBe(true);
    expectMean(drawsOf(fit, 'level[1]'), sum(y) / 50, 0.2);
  });

  it('rebuilds regressors as it simulates, and scores each row of a draw', () => {
    const posterior = defineModel({
      mean: ar(2),
      parameters: { slope: normal({ sd: 1 }) },
      logLikelihood: ({ slope }, { y, x }, t) => -Math.abs(y[t] - slope * x.lag2[t]),
      simulate: ({ slope }, { x }, t) => slope * x.lag2[t],
    }).bind(toSeries(counts));
    expect([...posterior.simulate({ slope: 2 }, new Random(1))]).toEqual([3, 5, 6, 10, 12, 20]);
    const rows = new Float64Array(posterior.rows);
    posterior.rowLogLikelihoods(Float64Array.of(0, 2), rows);
    expect([...rows]).toEqual([-4, -4, -4, -11]);
  });

  it('names the option, parameter or row at fault', async () => {
    const fit = (changes, y = counts) => defineModel({ ...poisson, ...changes }).fit(y, run);
    expect(() => defineModel({ ...poisson, logLikelihod: 1 })).toThrow(
      /Did you mean "logLikelihood"/,
    );
    expect(() => defineModel({ ...poisson, parameters: { rate: halfCauchy } })).toThrow(
      /"rate" must be a prior/,
    );
    expect(() => defineModel({ parameters: poisson.parameters })).toThrow(/needs either/);
    await expect(fit({}, [1, 2.5])).rejects.toThrow(/No possible start.*row 2, where y = 2.5/);
    await expect(fit({ parameters: { rate: normal({ mean: -9, sd: 1 }) } })).rejects.toThrow(
      /NaN at row 1.*rate = -/,
    );
    await expect(fit({ kernel: () => 3 })).rejects.toThrow(/must return a kernel/);
  });
});

it('goes on past draws in which a derived quantity is undefined, and says so', async () => {
  const model = defineModel({
    parameters: { level: normal({ sd: 1 }) },
    logLikelihood: ({ level }, { y }, t) => normalLogPdf(y[t], level, 1),
    derived: { root: ({ level }) => Math.sqrt(level) },
  });
  const fit = await model.fit([-1, 1, -0.5, 0.5], { seed: 1, workers: 0 });
  expect(fit.warnings.join()).toMatch(/root is not finite in [45]\d% of the draws/);
  // The level is N(0, 1/5), whose root, where it has one, has the mean 0.550 and the deviation 0.23.
  expect(Math.abs(summarize(fit).derived[0].last.mean - 0.55)).toBeLessThan(0.06);
});
