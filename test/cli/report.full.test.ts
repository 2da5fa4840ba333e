import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModel, saveRun } from 'breakwise';
import { describe, expect, it } from 'vitest';
import {
  breakFit,
  olsBacktest,
  olsFit,
  olsForecast,
  shifted,
} from '../diagnostics/report/results.js';
import { cli, cliJson, scratch } from '../support/cli.js';

async function saved(contents) {
  const folder = join(scratch(), 'run');
  await saveRun(folder, { model: 'mine', series: shifted(), ...contents });
  return folder;
}

const pageIn = (folder) => readFileSync(join(folder, 'report.html'), 'utf8');

describe('report', () => {
  it('writes all that a run holds, and each plot under --svg', async () => {
    const fit = { ...(await olsFit()), details: { mean: 'ar:1' } };
    const results = { forecast: await olsForecast(), backtest: await olsBacktest() };
    const folder = await saved({ fit, results });
    const { report, plots } = await cliJson(['report', folder, '--svg', '--benchmark', 'lagged']);
    expect(report).toBe(join(folder, 'report.html'));
    expect(pageIn(folder).match(/<h1>[^<]*/g)).toEqual([
      '<h1>A fit of y',
      '<h1>Forecast of y',
      '<h1>Backtest of y',
    ]);
    expect(pageIn(folder)).toContain('Cumulative gain over lagged');
    expect(plots).toContain(join(folder, 'plots', 'fluctuation-lag1.svg'));
    expect(readdirSync(join(folder, 'plots'))).toHaveLength(plots.length);
  });

  it("warns of an unconverged run, and executes none of its model's code", async () => {
    const home = scratch();
    const [file, witness] = ['model.mjs', 'witness'].map((name) => join(home, name));
    writeFileSync(file, `export default { name: 'mine', fit() {} };`);
    const folder = await saved({
      model: await loadModel(file),
      fit: breakFit({ converged: false }),
    });
    writeFileSync(file, `(await import('node:fs')).writeFileSync(${JSON.stringify(witness)}, '');`);
    const { code, stderr } = await cli(['report', folder]);
    expect([code, stderr]).toEqual([0, expect.stringContaining('has not converged')]);
    expect(pageIn(folder)).toContain('class="alarm"');
    expect(existsSync(witness)).toBe(false);
  });

  it('refuses a folder with no run, and a run with no result', async () => {
    const [empty, bare] = [
      await cli(['report', scratch()]),
      await cli(['report', await saved({})]),
    ];
    expect([empty.code, empty.stderr]).toEqual([2, expect.stringContaining('no saved run')]);
    expect([bare.code, bare.stderr]).toEqual([2, expect.stringContaining('holds no fit')]);
  });
});
