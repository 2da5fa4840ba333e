import { InputError, Random } from 'breakwise';
import { calibrate, jointDistributionTest } from 'breakwise/diagnostics';
import { describe, expect, test } from 'vitest';
import { uniformity } from '../../../diagnostics/calibration/uniformity.js';
import { fromRoot, node } from '../../support/cli.js';
import { normalModel } from './normal-model.js';

const series = [0.3, -1, 0.5];
const inline = { workers: 0, seed: 1 };

/** The model, with some of its posterior replaced. */
function altered(change) {
  const model = normalModel();
  return { ...model, bind: (data, options) => ({ ...model.bind(data), ...change(data, options) }) };
}

describe.each([
  ['jointDistributionTest', jointDistributionTest, { chains: 50, rounds: 2 }],
  ['calibrate', calibrate, { replications: 20 }],
])('%s', (_, check, small) => {
  test.each(['gibbs', 'lazy'])('passes the correct sampler %s', async (sampler) => {
    const result = await check(normalModel(), series, { ...inline, sampler });
    expect(result).toMatchObject({ passed: true, problems: [], sampler, seed: 1 });
    expect(result.quantities).toHaveLength(5);
  });

  test.each([
    ['biased', 'mean'],
    ['too-narrow', 'mean'],
    ['wrong-shape', 'variance'],
  ])('fails %s, and names the %s', async (sampler, name) => {
    const result = await check(normalModel(), series, { ...inline, sampler });
    expect(result.passed).toBe(false);
    expect(result.pValue).toBeLessThan(0.001);
    expect(result.problems.join('\n')).toContain(`${name}: `);
  });

  test('stays exact when most series are discarded', async () => {
    const fussy = altered(({ values }) => {
      if (values[0] < 0) throw new InputError('Negative.');
    });
    expect((await check(fussy, series, { ...inline, bound: 2 })).problems).toEqual([]);
  });

  test('keeps the given series as the reference of every simulated one', async () => {
    const references = new Set();
    const model = altered((_, { reference }) => void references.add(String(reference.values)));
    await check(model, series, { ...inline, ...small });
    expect([...references]).toEqual([String(series)]);
  });

  test('says what is missing or wrong', async () => {
    const refuses = (model, options, text) =>
      expect(check(model, series, { ...inline, ...options })).rejects.toThrow(text);
    await refuses(normalModel(), { sead: 1 }, 'Did you mean "seed"');
    await refuses(normalModel(), { sampler: 'gibs' }, 'Did you mean "gibbs"');
    await refuses(normalModel, {}, 'takes a Bayesian model');
    await refuses(normalModel(), { bound: 1e-9 }, '1000 unusable series');
    await refuses(normalModel(), { signal: AbortSignal.abort() }, 'cancelled');
    const changes = [
      [{ simulate: undefined }, 'has no simulate'],
      [{ simulate: () => new Float64Array(2) }, 'the whole series'],
      [{ record: (_, __, draw) => draw.fill(NaN) }, 'logLikelihood is NaN'],
    ];
    for (const [change, text] of changes)
      await refuses(
        altered(() => change),
        {},
        text,
      );
  });
});

// Calibration is all but blind to this: a location's ranks are uniform under a flat prior too.
test('the joint test fails a kernel that ignores its prior', async () => {
  const options = { ...inline, sampler: 'no-prior' };
  expect((await jointDistributionTest(normalModel(), series, options)).passed).toBe(false);
});

test('a kernel that never moves is invariant, but is not calibrated', async () => {
  const options = { ...inline, sampler: 'frozen' };
  const joint = await jointDistributionTest(normalModel(), series, { ...options, rounds: 8 });
  expect(joint).toMatchObject({ passed: true, acceptance: 0 });
  const ranks = await calibrate(normalModel(), series, { ...options, replications: 40 });
  expect(ranks).toMatchObject({ passed: false, unmixed: 40 });
});

test('the uniformity test keeps its level, and gives the exact binomial tail', () => {
  const random = new Random(1);
  let rejected = 0;
  for (let trial = 0; trial < 1000; trial++) {
    const counts = new Array(40).fill(0);
    for (let i = 0; i < 100; i++) counts[random.integer(40)]++;
    if (uniformity(counts).pValue < 0.1) rejected++;
  }
  expect(rejected).toBeGreaterThan(10);
  expect(rejected).toBeLessThan(100);
  const lowest = uniformity([5, ...new Array(39).fill(0)]);
  expect(lowest.pValue / (11 * 2 * 0.05 ** 5)).toBeCloseTo(1, 10);
});

test('workers give the same results as one thread', async () => {
  const script = `
    import { calibrate, jointDistributionTest } from 'breakwise/diagnostics';
    import { normalModel } from './test/diagnostics/calibration/normal-model.js';
    for (const workers of [0, 2]) {
      const options = { workers, seed: 3 };
      console.log(JSON.stringify([
        await calibrate(normalModel(), [1, 2], { ...options, replications: 20 }),
        await jointDistributionTest(normalModel(), [1, 2], { ...options, chains: 50, rounds: 4 }),
      ]));
    }`;
  const run = await node(['--input-type=module'], { input: script, cwd: fromRoot('') });
  expect(run.stderr).toBe('');
  const [inThread, onWorkers] = run.stdout.split('\n');
  expect(JSON.parse(inThread)).toHaveLength(2);
  expect(onWorkers).toBe(inThread);
});
