import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fromRoot, node, scratch, sharedData } from '../support/cli.js';

const SCRIPT = [
  fromRoot('node_modules/jiti/lib/jiti-cli.mjs'),
  fromRoot('scripts/replicate/main.ts'),
];

const replicate = (...args) => node([...SCRIPT, '--workers', 1, ...args]);

/** For each table row that starts with these cells, the numbers in each further cell. */
function rowsOf(text, ...start) {
  return text
    .split('\n')
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .filter((cells) => start.every((cell, j) => cells[j] === cell))
    .map((cells) => cells.slice(start.length).map((cell) => cell.match(/-?[\d.]+/g)?.map(Number)));
}

/** A data folder whose daily files start on a later day, which makes every study short. */
function shortenedData(folder, from) {
  for (const name of ['sp500-rv.csv', 'indices-rv.csv']) {
    const [header, ...rows] = readFileSync(sharedData(name), 'utf8').trimEnd().split('\n');
    writeFileSync(join(folder, name), [header, ...rows.filter((row) => row >= from)].join('\n'));
  }
  return folder;
}

describe('the studies of frequentist models', () => {
  let out;
  const study = async (name, ...flags) => {
    const run = await replicate(sharedData(''), '--studies', name, '--out', out, ...flags);
    expect(run.code, run.stderr).toBe(0);
    return run.stdout;
  };
  beforeAll(() => void (out = mkdtempSync(join(tmpdir(), 'breakwise-'))));
  afterAll(() => rmSync(out, { recursive: true }));

  test("the combinations give the paper's figures on the paper's data", async () => {
    const text = await study('combinations', '--symbols', 'SPX');
    for (const mean of ['har', 'lhar', 'ahar']) {
      const [[[statistic, publishedStatistic]], mse] = rowsOf(text, 'S&P 500', mean);
      expect(Math.abs(statistic - publishedStatistic)).toBeLessThan(0.0015);
      expect(mse).toHaveLength(6);
      for (const [ours, published] of mse) expect(Math.abs(ours - published)).toBeLessThan(0.0004);
    }
  });

  test('GARCH finds the leverage effect, and scores every measure at hand', async () => {
    const text = await study('garch', '--holdout', 50);
    const [leverage] = rowsOf(text, 'negativeReturn');
    for (const [ours, published] of leverage)
      expect(Math.abs(ours / published - 1)).toBeLessThan(0.5);
    expect(rowsOf(text, 'MSE', 'rv').map((row) => row.length)).toEqual([2, 4]);
  });

  test("HAR and ARFIMA have the thesis's estimates, and errors that grow with the horizon", async () => {
    const text = await study('long-memory', '--holdout', 50);
    const [[har]] = rowsOf(text, 'har');
    for (let i = 2; i < 8; i += 2) expect(Math.abs(har[i] - har[i + 1])).toBeLessThan(0.05);
    const [day, week] = [1, 5].map((horizon) => rowsOf(text, `horizon ${horizon}`)[0]);
    expect([day[0], week[0]]).toEqual([[50], [46]]);
    for (const model of [1, 2]) expect(week[model][0]).toBeGreaterThan(day[model][0]);
  });
});

test('both break models run on the indices, and the sparse one forecasts as HAR does', async () => {
  const data = shortenedData(scratch(), '2014');
  const flags = ['--symbols', 'RUT', '--holdout', 50, '--out', scratch()];
  const { code, stdout, stderr } = await replicate(data, '--studies', 'breaks,forecasts', ...flags);
  expect(code, stderr).toBe(0);
  const [sparse, chib] = rowsOf(stdout, 'Russell');
  expect(sparse.slice(0, 4).map(([count]) => count)).toEqual([1, 1, 1, 1]);
  expect(chib[0]).toEqual([1, 6]);
  const [har, ours] = ['har', 'sparse'].map((model) => rowsOf(stdout, 'Russell', model)[0][0][0]);
  expect(Math.abs(ours - har)).toBeLessThan(0.03);
});

test('the simulations need no data, find the true breaks, and carry on from saved pieces', async () => {
  const out = scratch();
  const flags = ['--replications', 1, '--out', out, '--studies'];
  const first = await replicate(...flags, 'breaks,ar2-simulation,har-simulation');
  expect(first.code).toBe(2);
  expect(first.stderr).toMatch(/breaks was not run.*indices-rv\.csv.*date, symbol, rv/);
  const [detected, [truth, found]] = rowsOf(first.stdout, 'lag1');
  expect(detected[2]).toEqual([100, 98]);
  expect(truth).toEqual([513, 769]);
  expect(Math.abs(found[0] - 513) + Math.abs(found[2] - 769)).toBeLessThan(30);
  expect(rowsOf(first.stdout, 'weekly')[0][0]).toEqual([100, 100]);

  const folder = join(out, 'pieces', 'ar2');
  const path = join(
    folder,
    readdirSync(folder).find((name) => name.includes('sparse')),
  );
  writeFileSync(
    path,
    JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), converged: false }),
  );
  const second = await replicate(...flags, 'ar2-simulation');
  expect(second.code).toBe(3);
  expect(second.stdout).toMatch(/1 of 2 fits and backtests did not converge.*ar2\/1-sparse/);
  expect(rowsOf(second.stdout, 'lag1')).toEqual(rowsOf(first.stdout, 'lag1'));
});

test('an unknown study is refused, with the nearest name', async () => {
  const { code, stderr } = await replicate('--studies', 'garhc');
  expect(code).toBe(2);
  expect(stderr).toContain('"garch"');
});
