import { limits, Random, sample } from 'breakwise';
import { summarize } from 'breakwise/diagnostics';
import { constant, detect, sparseChangePoint } from 'breakwise/models';
import { expect, it } from 'vitest';
import { stoppedClock } from '../../support/clock.js';

const random = new Random(1);
const values = Array.from({ length: 120 }, (_, t) => (t < 60 ? 0 : 5) + random.normal());
const model = sparseChangePoint({ mean: constant(), maxBreaks: 2 });
const options = { seed: 1, workers: 0, chains: 2, maxSeconds: 100 };

it('a limit that is not reached changes nothing', async () => {
  const short = { ...options, warmup: 10, draws: 30 };
  const free = await model.fit(values, { ...short, maxSeconds: undefined });
  expect(await model.fit(values, short)).toEqual(free);
});

it('chains whose first step is given up show their starts, and say so', async () => {
  const clock = stoppedClock();
  const onState = ({ chains }) => chains.every(({ position }) => position) && clock.set(200);
  const fit = await model.fit(values, { ...options, onState });
  const { converged, diagnostics, checks, warnings } = summarize(fit);
  expect({ converged, checks }).toEqual({ converged: false, checks: [] });
  expect(diagnostics).toMatchObject({ chains: 2, draws: 1, acceptance: 0 });
  expect(warnings.join()).toMatch(/limit of 100 seconds.*before some chains had taken a step/);
});

it('a run that was not checked in time is unconverged, until it is resumed', async () => {
  const clock = stoppedClock();
  let resume;
  const until = () => (clock.set(200), { converged: true, problems: [] });
  const short = { ...options, warmup: 10, draws: 30, until };
  const fit = await model.fit(values, { ...short, onState: (state) => (resume = state) });
  expect([fit.converged, fit.checks]).toEqual([false, undefined]);
  expect(fit.warnings.at(-1)).toContain('before the residuals were checked');
  const resumed = await model.fit(values, { ...short, resume });
  expect(resumed.converged).toBe(true);
  expect(resumed.checks.length).toBeGreaterThan(0);
});

it('draws that pass the rule still say that time cut them short', async () => {
  const clock = stoppedClock();
  const until = () => ({ converged: true, problems: [] });
  const onState = ({ chains }) => chains.every(({ position }) => position) && clock.set(100.1);
  const fit = await model.fit(values, { ...options, until, onState });
  expect(fit.warnings).toContain('Sampling stopped early, at the limit of 100 seconds.');
});

it('pilots that run out of time leave the highest ceiling', async () => {
  const clock = stoppedClock();
  const open = sparseChangePoint({ mean: constant() });
  const prepare = (series, running) => {
    const settling = open.prepare(series, running);
    clock.set(50);
    return settling;
  };
  const fit = await sample({ ...open, prepare }, values, { ...options, warmup: 1, draws: 2 });
  const highest = open.bind(fit.series, { prepared: { slots: limits.breaks } });
  expect(fit.breaks.slots).toBe(highest.breaks.slots);
  expect(fit.breaks.slots).toBeGreaterThan(open.bind(fit.series).breaks.slots);
});

it.each([
  ['chains', () => model.fit(values, options), 'The work that precedes the first draw'],
  ['smc', () => model.fit(values, { ...options, sampler: 'smc' }), 'The work that precedes'],
  ['detect', () => detect(values, options), 'The choice of a model'],
])('%s with nothing to show ends in an error', async (_, start, what) => {
  const clock = stoppedClock();
  const run = start();
  clock.set(200);
  await expect(run).rejects.toThrow(new RegExp(`^${what}.* Raise --max-seconds`));
});
