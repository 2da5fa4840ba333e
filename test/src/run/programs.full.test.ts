import { mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fromRoot, node } from '../../support/cli.js';
import { DRAWING, folderWith } from '../../support/user-model.js';

describe("a program with a user's model", () => {
  const FIT = `const { draws } = await model.fit([1], {
    draws: 1, chains: 1, workers: 1, onNote: (note) => console.log(note) });
    console.log('x =', draws.chains[0][1]);`;

  /** Prints any note, and whether a call gives the same on a worker as in this thread. */
  const comparing = (call) => `import { isDeepStrictEqual } from 'node:util';
    const y = Array.from({ length: 400 }, (_, t) => Math.sin(t * t));
    const run = (options) => ${call};
    const threaded = await run({ workers: 1, onNote: console.log });
    console.log(isDeepStrictEqual(threaded, await run({ workers: 0 })));`;

  async function runProgram(main, module = '') {
    const path = folderWith({ 'main.mjs': main, 'mine.mjs': module });
    mkdirSync(path('node_modules'));
    symlinkSync(fromRoot(''), path('node_modules/breakwise'));
    const { code, stdout, stderr } = await node([path('main.mjs')]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    return stdout;
  }
  const importing = (module, setUp = '') =>
    runProgram(`import * as m from './mine.mjs'; const { model } = m; ${setUp} ${FIT}`, module);

  it('finds an imported model among others on the worker', async () => {
    const module = `${DRAWING} const make = (x) => drawing(() => x); await 0;
      export const other = make(1), model = make(2);`;
    expect(await importing(module)).toBe('x = 2\n');
  });

  it("takes a user's prior to the workers, inside a model made in the main script", async () => {
    const module = `import { definePrior } from 'breakwise';
      export const slab = definePrior({ name: 'tent', support: [-4, 4], logDensity: (x) => -Math.abs(x) });`;
    const main = `import { spikeAndSlab } from 'breakwise';
      import { constant, sparseChangePoint } from 'breakwise/models';
      import { slab } from './mine.mjs';
      const model = sparseChangePoint({ mean: constant(), change: spikeAndSlab({ slab }), maxBreaks: 1 });
      ${comparing('model.fit(y, { ...options, seed: 1, warmup: 5, draws: 5 })')}`;
    expect(await runProgram(main, module)).toBe('true\n');
  });

  it("backtests a user's estimator on the workers", async () => {
    const module = `import { defineEstimator, gaussianPredictive } from 'breakwise';
      export default defineEstimator({
        name: 'last', estimate: ({ values }) => values.at(-1),
        describe: (x, { values }) => ({ estimates: {}, logLikelihood: x, residuals: values }),
        predict: (x) => [gaussianPredictive(x, 1)],
      });`;
    const main = `import { backtest } from 'breakwise'; import model from './mine.mjs';
      ${comparing('backtest(model, y, { ...options, holdout: 300 })')}`;
    expect(await runProgram(main, module)).toBe('true\n');
  });

  it('runs a model of the main script in one thread, once', async () => {
    const output = await runProgram(`${DRAWING} const model = drawing(() => 1); ${FIT}`);
    expect(output).toMatch(/^Running in one thread.*main script.*module of its own.*\nx = 1\n$/);
  });

  it('does not take an exported model for one that is not', async () => {
    const module = `${DRAWING} const model = drawing(() => 1); export default drawing(() => 1);
      export async function go() { ${FIT} }`;
    const output = await runProgram(`import { go } from './mine.mjs'; await go();`, module);
    expect(output).toMatch(/does not export the result of drawing.*\nx = 1\n$/);
  });

  it('notices a model that its importer has changed', async () => {
    const module = `${DRAWING} export const set = { x: 1 }, model = drawing(() => set.x);`;
    expect(await importing(module, 'm.set.x = 5;')).toMatch(/behaves differently.*\nx = 5\n$/);
  });

  it('never lets a module that samples start itself again', async () => {
    const module = `${DRAWING} export const model = drawing(() => 1); ${FIT}`;
    const output = await runProgram(`import './mine.mjs';`, module);
    expect(output).toMatch(/^Running in one thread.*starts a run when it is imported.*\nx = 1\n$/);
  });
});
