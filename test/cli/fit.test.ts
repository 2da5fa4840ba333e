import { openRun } from 'breakwise';
import { renderReport } from 'breakwise/diagnostics';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { printFit } from '../../cli/output/fit.js';
import { breakFit } from '../diagnostics/report/results.js';
import { cli, cliJson, fromRoot, scratch } from '../support/cli.js';
import { TINY, tinyFile } from '../support/tiny.js';

describe('fit', () => {
  test('prints one JSON document with the promised fields, and reports the seed it chose', async () => {
    const fit = await cliJson(['fit', ...TINY]);
    expect(fit).toMatchObject({ model: 'sparse-cp', n: 30, converged: true });
    expect(fit.diagnostics.maxRhat).toBeLessThanOrEqual(1.01);
    expect(Math.min(fit.diagnostics.minEssBulk, fit.diagnostics.minEssTail)).toBeGreaterThanOrEqual(
      400,
    );
    expect(fit.parameters.map(({ name }) => name)).toEqual(['intercept', 'lag1', 'variance']);
    expect(Object.keys(fit.parameters[0].last)).toEqual(['mean', 'sd', 'q05', 'q50', 'q95']);
    expect(await cliJson(['fit', ...TINY, '--seed', fit.seed, '--workers', 1])).toEqual(fit);
  });

  test('gives the result of a run that has not converged, says so, and exits with 3', async () => {
    const { code, stdout, stderr } = await cli(['fit', ...TINY, '--draws', 20, '--seed', 1]);
    expect(code).toBe(3);
    expect(stdout).toMatch(/NOT CONVERGED[^]*Number of breaks[^]*variance .*[▁-█]{24}/);
    expect(stderr).toMatch(/warning: Not converged in 20 draws/);
  });

  test('shows derived quantities in the table and in the report', async () => {
    const out = scratch();
    const example = ['examples/data/nile.csv', '--model', './examples/local-level.ts'];
    const brief = ['--draws', 20, '--workers', 0, '--seed', 1, '--out', out];
    const { stdout } = await cli(['fit', ...example, ...brief], { cwd: fromRoot('') });
    expect(stdout).toMatch(/signalToNoise \(derived\) +0\.\d+/);
    expect(await renderReport((await openRun(out)).fit)).toContain('>signalToNoise</td>');
  });

  test('gives the median where a few far draws pull the mean away from it', () => {
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    onTestFinished(() => write.mockRestore());
    const fit = breakFit();
    printFit(fit, {});
    fit.draws.chains[0][fit.draws.variables.indexOf('level[3]')] = 100;
    printFit(fit, {});
    const [[usual], [pulled]] = write.mock.calls;
    expect(usual).not.toContain('median');
    expect(pulled).toMatch(/level +3\.4[^]*mean of level is pulled .* median is (2\.9|3\.0)/);
    expect(pulled).not.toContain('mean of noise');
  });

  test.each([
    [['--model', 'sparse'], /Unknown model "sparse"/],
    [['--order', '1,1'], /--order does not apply to sparse-cp/],
    [['--chains', 'four'], /Give a number/],
    [['--mean', 'ar:1', '--sampler', 'gibs'], /Did you mean "gibbs"/],
    [['--mean', 'ar:1', '--penalty', 1], /penalty must be/],
    [['--max-braeks', 3], /Did you mean --max-breaks/],
  ])('refuses %j in one message', async (flags, message) => {
    const { code, stdout, stderr } = await cli(['fit', tinyFile, ...flags]);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});
