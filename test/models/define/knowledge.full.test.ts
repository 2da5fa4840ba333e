// A state, and what is known of the breaks, against every placing of the breaks in turn.
import {
  derive,
  durations,
  gamma,
  logNormal,
  normal,
  sliceSeries,
  toSeries,
  twoUniform,
} from 'breakwise';
import {
  calibrate,
  jointDistributionTest,
  loo,
  renderReport,
  summarize,
} from 'breakwise/diagnostics';
import { absorbRows, defineBreakModel, defineModel } from 'breakwise/models';
import { normalLogPdf, poissonLogPmf, logGamma, sum } from 'breakwise/numerics';
import { describe, expect, onTestFinished, test } from 'vitest';
import { EFFORT } from '../../../samplers/breaks/sweeps/carried.js';
import { expectMean } from '../../support/monte-carlo.js';

const run = { workers: 0, seed: 1 };
const staying = { alpha: 4, beta: 1 };
const { logFinished, logUnfinished } = durations(staying);
const RULES = {
  'no rule': {},
  'a shortest regime': { minLength: 3 },
  weights: { breakWeight: (_, t) => [3, 0, 0.5][t % 3] },
  'all three rules': { minLength: 2, knownBreaks: [4], breakWeight: (_, t) => 1 + (t % 2) },
};

/** `given(breaks)` is the evidence of one structure, and the posterior mean of the last level. */
function enumerate(rows, { minLength = 1, knownBreaks = [], breakWeight, maxBreaks }, given) {
  const totals = { prior: 0, mass: 0, last: 0, breakAt: Array(rows).fill(0) };
  for (let set = 0; set < 2 ** rows; set += 2) {
    const breaks = [...Array(rows).keys()].filter((t) => (set >> t) & 1);
    const lengths = [...breaks, rows].map((end, k) => end - (breaks[k - 1] ?? 0));
    if (breaks.length > maxBreaks || Math.min(...lengths) < minLength) continue;
    if (knownBreaks.some((row) => !breaks.includes(row - 1))) continue;
    let prior = Math.exp(
      sum(lengths.slice(0, -1).map(logFinished)) + logUnfinished(lengths.at(-1)),
    );
    for (const t of breaks) prior *= breakWeight?.(undefined, t) ?? 1;
    const { evidence, last } = given(breaks);
    totals.prior += prior;
    totals.mass += prior * evidence;
    totals.last += prior * evidence * last;
    for (const t of breaks) totals.breakAt[t] += prior * evidence;
  }
  const { prior, mass, last, breakAt } = totals;
  return {
    logEvidence: Math.log(mass / prior),
    last: last / mass,
    breakAt: breakAt.map((x) => x / mass),
  };
}

function expectPosterior({ draws }, name, slots, exact) {
  const columns = draws.variables.flatMap((variable, i) => (/^break\[/.test(variable) ? i : []));
  exact.breakAt.forEach((probability, t) => {
    const broke = (values, at) => +columns.some((i) => values[at + i] === t + 1);
    expectMean(derive(draws, `A break at ${t}`, broke), probability, probability > 0 ? 1e-3 : 0);
  });
  const last = draws.variables.indexOf(`${name}[${slots + 1}]`);
  expectMean(
    derive(draws, name, (values, at) => values[at + last]),
    exact.last,
  );
}

describe.each(Object.keys(RULES))('Poisson counts with %s', (name) => {
  const counts = [4, 6, 3, 0, 1, 0, 7, 1, 2, 0];
  const options = { ...RULES[name], maxBreaks: 3, staying };
  const posteriorOf = (from, to) => [2 + sum(counts.slice(from, to)), 1 + to - from];
  const logEvidence = (from, to) => {
    const [shape, rate] = posteriorOf(from, to);
    return logGamma(shape) - shape * Math.log(rate);
  };
  const draw = (from, to, random) => {
    const [shape, rate] = posteriorOf(from, to);
    return { rate: random.gamma(shape) / rate };
  };
  const exact = enumerate(counts.length, options, (breaks) => {
    const edges = [0, ...breaks, counts.length];
    const [shape, rate] = posteriorOf(...edges.slice(-2));
    const logs = edges.slice(1).map((to, k) => logEvidence(edges[k], to));
    return { evidence: Math.exp(sum(logs)), last: shape / rate };
  });

  test.each(['exact', 'jump'])('have the exact posterior under %s', async (sampler) => {
    const model = defineBreakModel({
      ...options,
      parameters: { rate: gamma({ shape: 2, rate: 1 }) },
      logLikelihood: ({ rate }, { y }, t) => poissonLogPmf(y[t], rate),
      evidence: () => ({ logEvidence, draw }),
    });
    expectPosterior(await model.fit(counts, { ...run, sampler, draws: 800 }), 'rate', 3, exact);
  });
});

/** The mean keeps a share of itself, and adds a push that breaks. */
const pushed = (kept) => ({
  parameters: { push: normal({ sd: 1 }), noise: logNormal({ meanLog: -0.5, sdLog: 0.3 }) },
  state: {
    start: ({ push }) => ({ mean: push }),
    next: ({ mean }, { push }) => ({ mean: kept * mean + push }),
  },
  logLikelihood: ({ noise }, { y }, t, { mean }) => normalLogPdf(y[t], mean, noise),
  simulate: ({ noise }, _data, _t, random, { mean }) => mean + noise * random.normal(),
  derived: { twice: ({ push }) => 2 * push },
});

/** A Kalman filter on the mean and the push, for each noise on a grid. */
function filtered(values, kept, breaks) {
  let [evidence, last] = [0, 0];
  for (let z = -5; z <= 5; z += 0.25) {
    let weight = 0.25 * Math.exp(normalLogPdf(z));
    let [mean, push, mm, mp, pp] = [0, 0, 0, 0, 1];
    values.forEach((y, t) => {
      if (breaks.includes(t)) [push, mp, pp] = [0, 0, 1];
      [mean, mm, mp] = [kept * mean + push, kept ** 2 * mm + 2 * kept * mp + pp, kept * mp + pp];
      const spread = mm + Math.exp(2 * (0.3 * z - 0.5));
      weight *= Math.exp(normalLogPdf(y, mean, Math.sqrt(spread)));
      [mean, push] = [mean + (mm * (y - mean)) / spread, push + (mp * (y - mean)) / spread];
      [mm, mp, pp] = [mm - mm ** 2 / spread, mp - (mm * mp) / spread, pp - mp ** 2 / spread];
    });
    evidence += weight;
    last += weight * push;
  }
  return { evidence, last: last / evidence };
}

describe.each([
  ['forgets', 0.3, [0.2, -0.4, 0.1, 0.5, 1.9, 2.4, 1.7, 2.6, 0.8, 0.1, -0.6]],
  ['lasts', 1, [0.4, 1.3, 1.4, 2.5, 2.1, 1.2, 1.1, 0.1, 0.6, 1.8, 2.1]],
])('a state that %s', (_, kept, values) => {
  const series = toSeries(values);
  const modelOf = (more) =>
    defineBreakModel({ ...pushed(kept), breaking: ['push'], maxBreaks: 3, staying, ...more });
  const exactOf = (rules) =>
    enumerate(values.length, { ...rules, maxBreaks: 3 }, (breaks) =>
      filtered(values, kept, breaks),
    );

  test.each(['no rule', 'all three rules'])('has the exact posterior, with %s', async (name) => {
    const fit = await modelOf(RULES[name]).fit(series, { ...run, draws: 600 });
    expectPosterior(fit, 'push', 3, exactOf(RULES[name]));
    const { derived, parameters } = summarize(fit);
    expect(derived[0].last.mean).toBeCloseTo(2 * parameters[0].last.mean, 9);
    expect(await renderReport(fit)).toContain('twice');
  });

  test('has it from particles that absorb rows, with the evidence', async () => {
    const [model, exact] = [modelOf(RULES.weights), exactOf(RULES.weights)];
    let state;
    const fit = await model.fit(sliceSeries(series, 0, 7), {
      ...{ ...run, sampler: 'smc', draws: 150 },
      onState: (latest) => (state = latest),
    });
    const later = (await absorbRows(model, { fit, state }, series, { workers: 0 })).fit;
    expectPosterior(later, 'push', 3, exact);
    const { logEvidence, logEvidenceError } = later.details.smc;
    expect(logEvidenceError).toBeLessThan(0.25);
    expect(Math.abs(logEvidence - exact.logEvidence)).toBeLessThan(4 * logEvidenceError);
  });

  const change = twoUniform({ spike: 0.2, slab: 3, varianceSlab: 4, slabWeight: 0.4 });
  test.each([
    ['redrawn levels', { staying: { alpha: 30, beta: 1 } }],
    ['sparse changes', { change, breaking: ['push', 'noise'], maxBreaks: 2 }],
  ])('keeps the joint distribution on longer series, with %s', async (_, more) => {
    const longer = toSeries(Array.from({ length: 70 }, (_, t) => t % 3));
    const options = { ...run, chains: 80, rounds: 5, steps: 1 };
    expect((await jointDistributionTest(modelOf(more), longer, options)).problems).toEqual([]);
  });

  test('has the exact posterior without breaks, and is calibrated', async () => {
    const model = defineModel(pushed(kept));
    const fit = await model.fit(series, run);
    const { last } = filtered(values, kept, []);
    expectPosterior(fit, 'twice', 0, { breakAt: [], last: 2 * last });
    expect((await loo(model, fit)).pointwise).toHaveLength(values.length);
    expect((await calibrate(model, series, { ...run, replications: 30 })).problems).toEqual([]);
  });
});

test.each([{ leap: 40 }, { drift: 15 }, { coupled: 60 }])(
  "a state's own moves each keep the joint distribution: %j",
  async (only) => {
    const usual = { ...EFFORT };
    onTestFinished(() => void Object.assign(EFFORT, usual));
    for (const move in EFFORT) EFFORT[move] = only[move] ?? 0;
    const options = { breaking: ['push'], maxBreaks: 3, staying: { alpha: 30, beta: 1 } };
    const model = defineBreakModel({ ...pushed(0.5), ...options });
    const series = toSeries(Array.from({ length: 95 }, (_, t) => t % 3));
    const result = await jointDistributionTest(model, series, {
      ...run,
      chains: 80,
      rounds: 6,
      steps: 1,
    });
    expect(result.problems).toEqual([]);
    expect(result.acceptance).toBeGreaterThan(0.02);
  },
);

test('logPrior counts once for each regime, and leaves no evidence', async () => {
  const values = [0.2, -0.4, 0.1, 0.5, 1.9, 2.4, 1.7, 2.6];
  const options = { ...pushed(0.3), breaking: ['push'], maxBreaks: 3, staying };
  const model = defineBreakModel({ ...options, logPrior: () => Math.log(0.3) });
  const exact = enumerate(values.length, { maxBreaks: 3, breakWeight: () => 0.3 }, (breaks) =>
    filtered(values, 0.3, breaks),
  );
  const fit = await model.fit(values, { ...run, draws: 600 });
  expectPosterior(fit, 'push', 3, exact);
  await expect(model.fit(values, { ...run, sampler: 'smc' })).rejects.toThrow(/prior/);
});
