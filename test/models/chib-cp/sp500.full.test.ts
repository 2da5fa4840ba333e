import { expect, test } from 'vitest';
import { cli, cliJson, sharedData } from '../../support/cli.js';

const FIT = [
  ...['fit', sharedData('sp500-rv.csv'), '--column', 'rv', '--to', '2015-08-05', '--log'],
  ...['--multiply', '1e4', '--no-standardize', '--model', 'chib-cp', '--seed', '1'],
];
const EVIDENCE = [
  -3470.377, -3442.973, -3439.705, -3433.196, -3432.351, -3433.376, -3434.328, -3435.761,
];
const IN_SAMPLE = [0, -0.026, -0.055, -0.089, -0.128, -0.173, -0.225, -0.283];

test('the evidence on the S&P 500 is the reference, on any number of workers', async () => {
  const fit = await cliJson([...FIT, '--workers', '2']);
  expect(fit.evidence).toHaveLength(8);
  fit.evidence.forEach(({ breaks, logEvidence, logPriorInSample }) => {
    expect(Math.abs(logEvidence - EVIDENCE[breaks])).toBeLessThan(0.002);
    expect(logPriorInSample).toBeCloseTo(IN_SAMPLE[breaks], 3);
  });
  expect(fit.regimes).toEqual([0, 0, 0, 0, 1]);
  expect(await cliJson([...FIT, '--workers', '0'])).toEqual(fit);
});

test('three breaks have the reference median dates, to a few days', async () => {
  const { breaks } = await cliJson([...FIT, '--breaks', '3']);
  ['2007-02-09', '2009-01-30', '2009-09-30'].forEach((date, k) => {
    expect(Math.abs(Date.parse(breaks[k].date) - Date.parse(date)) / 864e5).toBeLessThanOrEqual(4);
  });
});

test('a Gibbs run that misses the exact answer says so', async () => {
  const flags = ['--breaks', '4', '--sampler', 'gibbs', '--draws', '500', '--json'];
  const { code, stdout } = await cli([...FIT, ...flags]);
  expect(code).toBe(3);
  expect(JSON.parse(stdout).warnings.join()).toMatch(/miss(es)? the exact/);
});
