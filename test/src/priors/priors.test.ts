import {
  beta,
  definePrior,
  durations,
  gamma,
  halfCauchy,
  inverseGamma,
  laplace,
  logNormal,
  normal,
  Random,
  spikeAndSlab,
  studentT,
  truncated,
  twoUniform,
  uniform,
} from 'breakwise';
import { logBeta } from 'breakwise/numerics';
import { describe, expect, it } from 'vitest';
import { pack, unpack } from '../../../src/run/portable.js';

// A prior, a point, and the log density and cdf that R gives there.
const known = [
  [normal({ mean: 1, sd: 2 }), 0.3, -1.67333571376, 0.363169348824],
  [studentT({ df: 4, location: 1, scale: 2 }), 6, -4.02643479473, 0.966616727594],
  [laplace({ location: 1, scale: 2 }), -2, -2.88629436112, 0.111565080074],
  [uniform({ lower: -1, upper: 3 }), 2, -1.38629436112, 0.75],
  [gamma({ shape: 2.5, rate: 3 }), 0.7, -0.173164564711, 0.479005046569],
  [gamma({ shape: 2000, rate: 1 }), 2000, -4.71943142964, 0.502973548444],
  [inverseGamma({ shape: 3, scale: 2 }), 0.8, -0.221131433623, 0.543813115883],
  [beta({ alpha: 1.6, beta: 4 }), 0.2, 0.805652352599, 0.372290138471],
  [logNormal({ meanLog: 0.5, sdLog: 0.8 }), 3, -2.07435779567, 0.772849943161],
  [halfCauchy({ scale: 2 }), 5, -3.12573135472, 0.757762116818],
];

const derived = [
  truncated(normal({ sd: 1 }), { lower: -1, upper: 2 }),
  truncated(normal({ sd: 1 }), { lower: 12 }),
  truncated(gamma({ shape: 2, rate: 0.1 }), { upper: 0.5 }),
  truncated(studentT({ df: 3, scale: 2 }), { upper: -20 }),
  definePrior({ name: 'quartic', logDensity: (x) => -(x ** 4) }),
  spikeAndSlab({ spike: 0.2, slabWeight: 0.4, slab: laplace({ scale: 1 }) }).additive(),
  twoUniform({ spike: 0.2, penalty: -1, varianceSlab: 5 }).ratio(),
];

describe('every prior', () => {
  it.each(known)('%#: agrees with R', (prior, x, logDensity, cdf) => {
    expect(prior.logDensity(x)).toBeCloseTo(logDensity, 9);
    expect(prior.cdf(x)).toBeCloseTo(cdf, 9);
    expect(prior.tail?.(x) ?? 1 - cdf).toBeCloseTo(1 - cdf, 9);
  });

  it.each([...known.map(([prior]) => prior), ...derived])(
    '$name draws from its cdf, whose slope is its density',
    (prior) => {
      const random = new Random(1);
      const draws = Float64Array.from({ length: 2000 }, () => prior.sample(random)).sort();
      const distance = Math.max(...draws.map((x, i) => Math.abs(prior.cdf(x) - i / draws.length)));
      // Kolmogorov's statistic passes 1.95 once in a thousand.
      expect(distance * Math.sqrt(draws.length)).toBeLessThan(1.95);
      const step = 1e-5 * (draws[1500] - draws[500]);
      for (const x of [draws[200], draws[1000], draws[1800]]) {
        const slope = (prior.cdf(x + step) - prior.cdf(x - step)) / (2 * step);
        expect(Math.log(slope)).toBeCloseTo(prior.logDensity(x), 4);
      }
      expect([prior.cdf(-Infinity), prior.cdf(Infinity)]).toEqual([0, 1]);
      expect(prior.logDensity(prior.support[0] - 1)).toBe(-Infinity);
      expect(prior.logDensity(prior.support[1] + 1)).toBe(-Infinity);
    },
  );

  it('keeps the draws of vague priors where the density is finite', () => {
    const random = new Random(2);
    const vague = [
      gamma({ shape: 0.001, rate: 0.001 }),
      inverseGamma({ shape: 0.001, scale: 0.001 }),
      beta({ alpha: 0.01, beta: 0.01 }),
    ];
    for (const prior of vague) {
      const densities = Array.from({ length: 500 }, () => prior.logDensity(prior.sample(random)));
      expect(densities.every(Number.isFinite)).toBe(true);
    }
  });

  it('can be rebuilt by a worker', async () => {
    const prior = truncated(logNormal({ sdLog: 2 }), { lower: 1 });
    const rebuilt = await unpack(structuredClone(pack(prior)));
    expect(rebuilt.logDensity(3)).toBe(prior.logDensity(3));
  });

  it('names a bad option', () => {
    expect(() => normal({ mean: 0, std: 1 })).toThrow(/no option "std"/);
    expect(() => gamma({ shape: 2 })).toThrow(/rate must be a number above 0/);
    expect(() => truncated(normal, { lower: 0 })).toThrow(/must be a prior/);
    expect(() => truncated(halfCauchy({ scale: 1 }), { upper: -1 })).toThrow(/no mass/);
  });
});

describe('definePrior', () => {
  it.each([
    normal({ mean: 1e6, sd: 1e-3 }),
    normal({ mean: -3, sd: 1e9 }),
    halfCauchy({ scale: 1e-8 }),
    gamma({ shape: 0.2, rate: 0.2 }),
    beta({ alpha: 0.5, beta: 3 }),
    truncated(laplace({ location: 1, scale: 2 }), { lower: 0.3, upper: 7 }),
  ])('recovers $name from its shape', (exact) => {
    const prior = definePrior({
      logDensity: (x) => exact.logDensity(x) + 900,
      support: exact.support,
    });
    const random = new Random(3);
    for (let i = 0; i < 10; i++) {
      const x = exact.sample(random);
      expect(prior.logDensity(x)).toBeCloseTo(exact.logDensity(x), 6);
      expect(prior.cdf(x)).toBeCloseTo(exact.cdf(x), 6);
    }
  });

  it('refuses what is not a density', () => {
    expect(() => definePrior({ logDensity: () => 0 })).toThrow(/improper/);
    expect(() => definePrior({ logDensity: (x) => -Math.log(x), support: [0, 1] })).toThrow(
      /improper/,
    );
    expect(() => definePrior({ logDensity: (x) => Math.log(x) - x })).toThrow(/NaN at -.*support/);
    expect(() => definePrior({ logDensity: () => -Infinity })).toThrow(/no mass/);
  });
});

describe('the spike and slab', () => {
  it('has the ratio of heights that its penalty sets', () => {
    const prior = twoUniform({ spike: 0.1, penalty: -3, penaltyVariance: 0 }).additive();
    expect(prior.logDensity(2) - prior.logDensity(0)).toBeCloseTo(-3, 10);
    expect([prior.isBreak(0.04), prior.isBreak(-0.06)]).toEqual([false, true]);
  });

  it('averages its weight over a random penalty', () => {
    const penalties = truncated(normal({ mean: -1, sd: Math.SQRT1_2 }), { upper: 0 });
    let weight = 0;
    for (let penalty = -7.9975; penalty < 0; penalty += 0.005) {
      const fixed = twoUniform({ spike: 0.1, penalty, penaltyVariance: 0 }).additive();
      weight += 0.005 * Math.exp(penalties.logDensity(penalty)) * fixed.slabWeight;
    }
    expect(twoUniform({ spike: 0.1, penalty: -1 }).additive().slabWeight).toBeCloseTo(weight, 4);
  });

  it('takes its defaults from the scale of the data', () => {
    const prior = twoUniform().ratio({ rows: 100, standardError: 2 });
    expect(prior.spikeWidth).toBeCloseTo(0.329, 10);
    expect(prior.slabWeight).toBe(
      twoUniform({ spike: 0.329, penalty: -Math.log(1900) }).ratio().slabWeight,
    );
    expect(() => twoUniform().additive()).toThrow(/no default spike/);
  });
});

describe('durations', () => {
  it.each([
    { alpha: 100, beta: 1 },
    { alpha: 3, beta: 2.5 },
  ])('integrates out Beta($alpha, $beta)', (staying) => {
    const { logFinished, logUnfinished, alpha: a, beta: b } = durations(staying);
    let finished = 0;
    for (let rows = 1; rows < 50; rows++) {
      expect(logFinished(rows)).toBeCloseTo(logBeta(a + rows - 1, b + 1) - logBeta(a, b), 9);
      finished += Math.exp(logFinished(rows));
    }
    expect(finished + Math.exp(logUnfinished(50))).toBeCloseTo(1, 10);
  });
});
