import { gzipSync } from 'node:zlib';
import { Random } from 'breakwise';
import { expect, test } from 'vitest';
import { isoDay, lines, range } from '../src/series/support.js';
import { cli, cliJson } from '../support/cli.js';

const random = new Random(1);
const input = lines(
  'timestamp,price',
  range(60 * 6, (i) => `${isoDay(Math.floor(i / 6))} 10:${i % 6}0:00,${100 + random.normal()}`),
);

test('realized pipes into fit, in any time zone of the machine', async () => {
  const env = { ...process.env, TZ: 'Pacific/Auckland' };
  const { code, stdout } = await cli(['realized', '-', '--every', '10min'], {
    input: gzipSync(input),
    env,
  });
  expect(code).toBe(0);
  expect(stdout).toMatch(/^date,n,rv,bv,tv,qv,ret\n2000-01-01,5,/);
  const fit = await cliJson(['fit', '-', '--column', 'rv', '--log', '--model', 'ols'], {
    input: stdout,
  });
  expect(fit.n).toBe(60 - 22);
});

test('several intervals add a column, or make a signature', async () => {
  const args = ['realized', '-', '--every', '10min,20min'];
  expect((await cli([...args, '--all'], { input })).stdout).toMatch(
    /^date,.*,jump,overnight,every\n.*,10min\n.*,20min\n/,
  );
  expect((await cli([...args, '--signature'], { input })).stdout).toMatch(
    /^every,seconds,rv,bv\n10min,600,.*\n20min,1200,.*\n$/,
  );
});

test('daily bars give a range variance', async () => {
  const bars = lines('date,high,low', '2020-01-02,2,1');
  const { days } = await cliJson(['realized', '-', '--measure', 'parkinson'], { input: bars });
  expect(days).toEqual([{ date: '2020-01-02', rv: expect.closeTo(Math.LN2 / 4, 14) }]);
});

test('a bad cell gives one message and exit code 2, with its control codes spelt out', async () => {
  const { code, stdout, stderr } = await cli(['realized', '-'], {
    input: `${input}2001-01-01 10:00,\x1b[2J\n`,
  });
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: Row 362 has "\\u001b\[2J".*\n$/);
});
