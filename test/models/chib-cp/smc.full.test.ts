import { sliceSeries, toSeries } from 'breakwise';
import { absorbRows, ar, chibChangePoint, constant } from 'breakwise/models';
import { expect, test } from 'vitest';
import { checkedAgainstExact } from '../../../models/chib-cp/evidence.js';
import { steps } from '../sparse-cp/support.js';
import { expectTemperedTarget } from './tempered.js';

const series = toSeries(
  steps([
    [60, 0, 1],
    [8, 5, 1],
    [70, 0, 1],
    [60, 0, 3],
  ]),
);
const small = { standardize: false, breaks: 2, staying: { alpha: 4, beta: 1 } };

test.each([{ breaks: 0 }, { breaks: 1 }, { maxBreaks: 5 }])(
  'the SMC evidence with %j is the exact one, within its stated error',
  async (count) => {
    const fit = await chibChangePoint({ mean: ar(1), ...count }).fit(series, {
      sampler: 'smc',
      seed: 1,
      workers: 0,
    });
    const { logEvidence, logEvidenceError } = fit.details.smc;
    const exact = fit.details.evidence[fit.breaks.slots].logEvidence;
    expect(fit.converged).toBe(true);
    expect(logEvidenceError).toBeLessThan(0.3);
    expect(Math.abs(logEvidence - exact)).toBeLessThan(4 * logEvidenceError);

    const smc = { ...fit.details.smc, logEvidence: exact - 2 };
    const missed = checkedAgainstExact({ ...fit, details: { ...fit.details, smc } });
    expect(missed).toMatchObject({ converged: false });
    expect(missed.warnings[0]).toMatch(/missed a mode/);
  },
);

test.each([0, 0.4, 1])(
  'its kernel keeps to the target on the first rows, at exponent %d',
  (exponent) => {
    const posterior = chibChangePoint({ ...small, mean: ar(1) }).bind(sliceSeries(series, 0, 12));
    expectTemperedTarget(posterior, posterior.sampler('smc').kernel, 6, exponent);
  },
);

test('an update keeps the evidence right when a new break displaces an old one', async () => {
  const model = chibChangePoint({ mean: constant(), breaks: 1, standardize: false });
  const longer = toSeries(
    steps([
      [30, 0, 1],
      [30, 2, 1],
      [15, 7, 1],
    ]),
  );
  let state;
  const options = { sampler: 'smc', seed: 1, workers: 0, onState: (latest) => (state = latest) };
  const fit = await model.fit(sliceSeries(longer, 0, 55), options);
  const { smc } = (await absorbRows(model, { fit, state }, longer, { workers: 0 })).fit.details;
  const exact = (await model.fit(longer, { workers: 0, draws: 10 })).details.evidence[1];
  expect(Math.abs(smc.logEvidence - exact.logEvidence)).toBeLessThan(4 * smc.logEvidenceError);
});
