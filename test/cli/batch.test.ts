import { readdirSync } from 'node:fs';
import { Random } from 'breakwise';
import { ar, ols, simulate } from 'breakwise/models';
import { describe, expect, it } from 'vitest';
import { cli, cliJson } from '../support/cli.js';
import { folderWith } from '../support/user-model.js';

const OLS = ['--model', 'ols', '--mean', 'ar:1', '--workers', 0];
const random = new Random(1);
const csv = (header, row) =>
  [header, ...Array.from({ length: 40 }, (_, t) => row(1950 + t))].join('\n');

describe('batch', () => {
  it('fits each series of a long file, lets one fail, and skips what is done', async () => {
    const long = csv('date,name,y', (year) => `${year},../a,${random.normal()}\n${year},FLAT,1`);
    const path = folderWith({ 'long.csv': long });
    const command = ['batch', path('long.csv'), '--by', 'name', ...OLS, '--out', path('out')];
    const first = await cli([...command, '--json']);
    expect(first.code).toBe(2);
    expect(JSON.parse(first.stdout).series).toMatchObject([
      { name: '../a', fit: { model: 'ols', n: 39 } },
      { name: 'FLAT', error: expect.stringContaining('constant') },
    ]);
    expect(readdirSync(path()).sort()).toEqual(['long.csv', 'out']);

    const second = await cli(command);
    expect(second.stdout).toMatch(/\.\.\/a +ok +39.*\n +FLAT +FAILED/);
    expect(second.stderr).toContain('1 of 2 series were already done');
  });

  it('backtests each column of a wide file', async () => {
    const wide = csv('date,a,b', (year) => `${year},${random.normal()},${random.normal()}`);
    const file = folderWith({ 'wide.csv': wide })('wide.csv');
    const { series } = await cliJson(['batch', file, ...OLS, '--holdout', 5]);
    expect(series).toMatchObject(
      ['a', 'b'].map((name) => ({ name, backtest: { results: [{ model: 'ols', n: 5 }] } })),
    );
  });

  it('fits the replications of a design', async () => {
    const { series } = await cliJson(['batch', '--design', 'ar2', '--replications', 2, ...OLS]);
    const second = await ols({ mean: ar(1) }).fit(simulate('ar2', { seed: 2 }).series);
    expect(series.map(({ name }) => name)).toEqual(['ar2-1', 'ar2-2']);
    expect(series[1].fit.estimates).toEqual(second.estimates);
  });

  it.each([
    [['--design', 'ar2', '--horizons', 5], 'Add --backtest'],
    [[], 'Give a file, or --design'],
  ])('refuses %j', async (flags, message) => {
    expect(await cli(['batch', ...flags])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
