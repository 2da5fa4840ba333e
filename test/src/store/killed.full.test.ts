import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { openRun, Random, resumeRun } from 'breakwise';
import { expect, it } from 'vitest';
import { fromRoot, scratch } from '../../support/cli.js';
import { start, until } from '../../support/processes.js';
import { tinyFile, tinyModel, tinySeries } from '../../support/tiny.js';

const KILLS = 20;
// The target exceeds the number of draws at the first check, so the run has to lengthen.
const OPTIONS = { seed: 1, chains: 2, warmup: 20, thin: 1, targetEss: 1100, workers: 0 };
const built = (entry) => JSON.stringify(pathToFileURL(fromRoot(`dist/${entry}.js`)));

// With a checkpoint at every state, many kills land in the middle of one.
const SCRIPT = `
  import { fitAndSave, readSeries } from ${built('index')};
  import { ar, sparseChangePoint } from ${built('models')};
  const [file, folder] = process.argv.slice(1);
  const model = sparseChangePoint({ mean: ar(1), maxBreaks: 2 });
  await fitAndSave(model, await readSeries(file), folder, {
    ...${JSON.stringify(OPTIONS)}, checkpointSeconds: 0, onProgress: ({ done }) => console.log(done),
  });`;

it(`a run killed at ${KILLS} random moments resumes each time to the very same result`, async () => {
  const totals = [];
  const onProgress = ({ total }) => totals.push(total);
  const whole = await tinyModel().fit(await tinySeries(), { ...OPTIONS, onProgress });
  expect(new Set(totals).size).toBeGreaterThan(1);
  const random = new Random(1);
  const moments = new Set();

  for (let kill = 0; kill < KILLS; kill++) {
    const folder = scratch();
    const child = start(process.execPath, ['--input-type=module', '-e', SCRIPT, tinyFile, folder]);
    const steps = 0.8 * totals.at(-1) * random.uniform();
    await until(() => Number(child.output.stdout.split('\n').at(-2)) >= steps);
    await setTimeout(20 * random.uniform());
    await child.kill();

    const { finished, state } = await openRun(folder);
    if (!finished) moments.add(state.chains.reduce((total, chain) => total + chain.steps, 0));
    expect(await resumeRun(folder, { workers: 0 })).toEqual(whole);
    if (!finished) expect(readdirSync(folder)).toHaveLength(5);
  }
  expect(moments.size).toBeGreaterThan(2);
}, 600_000);
