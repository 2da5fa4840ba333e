import { describe, expect, test } from 'vitest';
import { cli, cliJson } from '../support/cli.js';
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
