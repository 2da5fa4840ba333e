import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CancelledError, fitAndSave, InputError, saveRun } from 'breakwise';
import type { Fit, Model, Series } from 'breakwise';
import { samplingOptions, seriesOptions, type Flags } from './flags/shared.js';
import { note } from './output/streams.js';
import { running } from './running.js';

/** Fits a model as the flags ask: on their workers, and with checkpoints under --out. */
export function fitSaving(model: Model, series: Series, flags: Flags): Promise<Fit> {
  const { out, overwrite } = checkSavingFlags(flags);
  return running(flags, (run) => {
    const options = { ...samplingOptions(flags), ...run };
    if (out === undefined) return model.fit(series, options);
    const saving = { ...options, overwrite, source: { ...seriesOptions(flags) } };
    return resumable(out, () => fitAndSave(model, series, out, saving));
  });
}

/** Computes a result such as a backtest, and under --out saves it by that name. */
export async function resultSaving<Result>(
  name: string,
  subject: { model: Model | string; series: Series },
  flags: Flags,
  compute: () => Promise<Result>,
): Promise<Result> {
  const { out, overwrite } = checkSavingFlags(flags);
  if (out === undefined) return compute();
  const results: Record<string, Result> = {};
  const contents = async () => {
    results[name] = await compute();
    return { ...subject, results };
  };
  await changing(out, () =>
    saveRun(out, contents, { overwrite, source: { ...seriesOptions(flags) } }),
  );
  return results[name];
}

/** What commands write beside a run, and what becomes of it when the run changes. */
const DERIVED = [
  ['report.html', 'showed the earlier result, and was removed', 'report'],
  ['plots', 'still shows the earlier result', 'report --svg'],
  ['export', 'still holds the earlier result', 'export'],
];

/** Does work on a saved run, and names the files that this leaves out of date. */
export async function changing<Result>(
  folder: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const manifest = join(folder, 'run.json');
  const derived = DERIVED.filter(([name]) => existsSync(join(folder, name)));
  if (derived.length === 0 || !existsSync(manifest)) return work();
  const before = readFileSync(manifest);
  const result = await work();
  for (const [name, fate, command] of readFileSync(manifest).equals(before) ? [] : derived)
    note(`${join(folder, name)} ${fate}. Write it again with: breakwise ${command} ${folder}`);
  return result;
}

/** Makes Ctrl-C say how to carry on. */
export function resumable<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  return changing(folder, work).catch((error: unknown) => {
    if (!(error instanceof CancelledError)) throw error;
    throw new CancelledError(`Interrupted and saved. Carry on with: breakwise resume ${folder}`);
  });
}

export function checkSavingFlags(flags: Flags): Flags {
  if (flags.overwrite && flags.out === undefined) {
    throw new InputError('--overwrite applies to the folder of --out. Give one, or leave it out.');
  }
  return flags;
}
