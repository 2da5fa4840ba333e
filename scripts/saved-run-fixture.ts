// Writes the saved run that the tests open, to show that old runs stay readable:
//   npm run build:js && npx jiti scripts/saved-run-fixture.ts
// A released format's fixture is never written again. A new format gets a folder of its own.
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { fitAndSave, readSeries } from 'breakwise';
import { ar, sparseChangePoint } from 'breakwise/models';

const fixture = (name: string): string =>
  fileURLToPath(new URL(`../test/fixtures/${name}`, import.meta.url));

const folder = fixture('saved-run-1');
rmSync(folder, { recursive: true, force: true });
const model = sparseChangePoint({ mean: ar(1), maxBreaks: 2 });
const options = { seed: 1, chains: 2, warmup: 20, draws: 10, workers: 0 };
const { draws } = await fitAndSave(model, await readSeries(fixture('tiny.csv')), folder, options);
const lastDraw = [...draws.chains[1].subarray(-draws.variables.length)];
writeFileSync(`${folder}.json`, `${JSON.stringify({ lastDraw })}\n`);
