import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { InputError, loadModel, sample, workerPool } from 'breakwise';
import { afterAll, describe, expect, it } from 'vitest';
import { fromRoot, node } from '../../support/cli.js';
import { DRAWING, folderWith } from '../../support/user-model.js';

describe('loadModel', () => {
  const executor = workerPool(1);
  afterAll(() => executor.close());

  async function fitOnWorker(model) {
    const notes = [];
    const options = { seed: 1, draws: 3, chains: 2, onNote: (note) => notes.push(note) };
    const fit = await sample(model, [1, 2], { ...options, executor });
    expect(fit).toEqual(await sample(model, [1, 2], { ...options, workers: 0 }));
    return notes;
  }

  it.each([
    ['mine.ts', `${DRAWING} const k: number = 2; export default drawing((r) => k * r.normal());`],
    ['mine.js', `${DRAWING} export const mine = drawing((r) => r.normal());`],
    ['mine.mjs', `${DRAWING} export default { ...drawing((r) => r.normal()) };`],
  ])('runs %s on a worker, in a folder without the package', async (name, source) => {
    const model = await loadModel(folderWith({ [name]: source })(name));
    expect(await fitOnWorker(model)).toEqual([]);
  });

  it('loads CommonJS', async () => {
    const source = `module.exports = { name: typeof require('breakwise').sample, fit() {} };`;
    const model = await loadModel(folderWith({ 'mine.cjs': source })('mine.cjs'));
    expect(model.name).toBe('function');
  });

  it('follows a file that changes', async () => {
    const source = (x) => `${DRAWING} export default drawing(() => ${x});`;
    const path = folderWith({ 'mine.ts': source(1) })('mine.ts');
    const old = await loadModel(path);
    writeFileSync(path, source(2));
    expect(await fitOnWorker(old)).toEqual([expect.stringContaining('has changed since')]);
    expect(await fitOnWorker(await loadModel(path))).toEqual([]);
  });

  it.each([
    ['export default {', /Cannot load .*mine\.ts: .*Unexpected token/],
    ['import "nowhere";', /Cannot load .*mine\.ts: Cannot find module 'nowhere'$/],
    ['export const x = 1;', /exports no model/],
    ['export default () => 1;', /exports a function, not a model/],
    [`${DRAWING} export const a = drawing(), b = drawing();`, /several models \(a, b\)/],
  ])('explains a bad file: %#', async (source, message) => {
    const loading = loadModel(folderWith({ 'mine.ts': source })('mine.ts'));
    await expect(loading).rejects.toThrow(InputError);
    await expect(loading).rejects.toThrow(message);
  });

  it('names a missing file', async () => {
    await expect(loadModel('./absent.ts')).rejects.toThrow('no .ts or .js file at ./absent.ts');
  });
});

describe("a program with a user's model", () => {
  const FIT = `const { draws } = await model.fit([1], {
    draws: 1, chains: 1, workers: 1, onNote: (note) => console.log(note) });
    console.log('x =', draws.chains[0][1]);`;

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
