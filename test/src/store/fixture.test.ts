import { cpSync, readFileSync } from 'node:fs';
import { drawsPerChain, openRun, resumeRun } from 'breakwise';
import { expect, it } from 'vitest';
import { fromRoot, scratch } from '../../support/cli.js';
import { tinySeries } from '../../support/tiny.js';

const FIXTURE = fromRoot('test/fixtures/saved-run-1');

it('opens a run that was saved in format 1', async () => {
  const { lastDraw } = JSON.parse(readFileSync(`${FIXTURE}.json`, 'utf8'));
  const { model, settings, series, fit, finished } = await openRun(FIXTURE);
  expect(finished).toBe(true);
  expect(model.name).toBe('sparse-cp');
  expect(settings).toEqual({ seed: 1, chains: 2, warmup: 20, draws: 10 });
  expect(series.values).toEqual((await tinySeries()).values);
  expect([...fit.draws.chains[1].subarray(-lastDraw.length)]).toEqual(lastDraw);
});

it('extends it, keeping its draws', async () => {
  const folder = scratch();
  cpSync(FIXTURE, folder, { recursive: true });
  const [before] = (await openRun(FIXTURE)).fit.draws.chains;
  const { draws } = await resumeRun(folder, { draws: 12, workers: 0 });
  expect(drawsPerChain(draws)).toBe(12);
  expect(draws.chains[0].subarray(0, before.length)).toEqual(before);
});
