import { CancelledError, drawsPerChain, InputError, pooled, sample, variableOf } from 'breakwise';
import { describe, expect, it } from 'vitest';
import { afterChecks, toyData, toyModel } from '../../support/toy-model.js';

const run = (options, model = toyModel()) =>
  sample(model, toyData, { seed: 1, workers: 0, ...options });

describe('sample', () => {
  it('draws from the posterior, with a stream of its own for each chain', async () => {
    const fit = await run({ draws: 2000, thin: 10 });
    const mu = pooled(variableOf(fit.draws, 'mu'));
    const mean = mu.reduce((a, b) => a + b) / mu.length;
    const variance = mu.reduce((sum, x) => sum + (x - mean) ** 2, 0) / mu.length;
    // Four standard errors of 8,000 nearly independent draws.
    expect(Math.abs(mean - 1.2)).toBeLessThan(4 * Math.sqrt(1 / 8 / 8000));
    expect(Math.abs(variance * 8 - 1)).toBeLessThan(4 * Math.sqrt(2 / 8000));
    expect(new Set(fit.draws.chains.map((chain) => chain[1])).size).toBe(4);
  });

  it('reports the seed that it chose', async () => {
    const first = await run({ draws: 5, seed: undefined });
    expect(await run({ draws: 5, seed: first.seed })).toEqual(first);
  });

  it('lengthens and thins a run so that it keeps the steps that a fixed run would', async () => {
    const fit = await run({ until: afterChecks(8), chains: 1 });
    const kept = drawsPerChain(fit.draws);
    expect(fit.converged).toBe(true);
    expect(fit.thin).toBeGreaterThan(1);
    expect(fit.warmup).toBeGreaterThan(100);
    expect(kept).toBeLessThanOrEqual(2000);

    const every = await run({ chains: 1, draws: fit.warmup + kept * fit.thin - 100 });
    const steps = variableOf(every.draws, 'mu').chains[0].subarray(fit.warmup - 100);
    const expected = steps.filter((_, i) => (i + 1) % fit.thin === 0);
    expect(variableOf(fit.draws, 'mu').chains[0]).toEqual(expected);
  });

  it('gives up on a run that never converges, and says so', async () => {
    const fit = await run({ until: afterChecks(Infinity), chains: 1 });
    expect(fit.converged).toBe(false);
    expect(fit.warnings[0]).toMatch(/Not converged at the limit of \d+ steps a chain: too soon/);
  });

  it('returns some draws when time runs out in the warm-up', async () => {
    const options = { until: afterChecks(Infinity), maxSeconds: 0.05 };
    const fit = await run(options, toyModel({ slowness: 2 }));
    expect(drawsPerChain(fit.draws)).toBe(8);
    expect(fit.warnings[0]).toContain('at the limit of 0.05 seconds');
  });

  it('stops when cancelled', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(run({ ...options, until: afterChecks(5) })).rejects.toThrow(CancelledError);
  });

  it('resumes from every state to the same result', async () => {
    const until = (quantities) => afterChecks(quantities[0].chains[0].length > 300 ? 1 : 2)();
    const states = [];
    const whole = await run({ until, onState: (state) => states.push(structuredClone(state)) });
    expect(states.length).toBeGreaterThan(10);
    for (const resume of states) expect(await run({ until, resume })).toEqual(whole);
  });

  it('extends a finished run to the draws of a longer one', async () => {
    let resume;
    await run({ draws: 20, onState: (state) => (resume = state) });
    expect(await run({ draws: 50, resume })).toEqual(await run({ draws: 50 }));
    await expect(run({ resume, seed: 2 })).rejects.toThrow('A resumed run keeps its seed');
  });

  it.each([
    [{ darws: 5 }, 'Did you mean "draws"?'],
    [{ draws: 5, chains: 0 }, 'chains must be a whole number'],
    [{ draws: 5, workers: -1 }, 'workers must be a whole number'],
    [{ draws: 1e9 }, 'will not fit in memory'],
    [{}, 'has no stopping rule'],
  ])('refuses %o', async (options, message) => {
    await expect(run(options)).rejects.toThrow(InputError);
    await expect(run(options)).rejects.toThrow(message);
  });

  it('names a variable that is not finite', async () => {
    const broken = run({ draws: 5 }, toyModel({ fault: 'nan' }));
    await expect(broken).rejects.toThrow('logLikelihood = NaN at step 101');
  });
});
