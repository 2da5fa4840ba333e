import { statSync } from 'node:fs';
import { checkSeed, InputError, loadModel, openFit, openRun, restoreModel } from 'breakwise';
import type { Model, RunOptions, SavedRun } from 'breakwise';
import { rankFits, type Contender } from 'breakwise/diagnostics';
import { modelChoice, modelFlag } from '../flags/model.js';
import { samplingOptions, seriesOptions, type Flags } from '../flags/shared.js';
import { loadInputs } from '../load-inputs.js';
import { conclude } from '../output/conclude.js';
import { rankingLines } from '../output/ranking.js';
import { note } from '../output/streams.js';
import { running } from '../running.js';

type RankFlags = Flags & { model?: string[] };
type Entries = [name: string, contender: Contender][];

const USAGE = 'Give two or more saved runs, or one file and --models with two or more names.';

export async function run(sources: string[], flags: RankFlags): Promise<void> {
  const names = flags.models ?? sources;
  const isFolder = (path: string) => statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (names.length < 2 || (flags.models && (sources.length > 1 || isFolder(sources[0]))))
    throw new InputError(USAGE);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw new InputError(`${repeated} is named twice. Leave one out.`);
  const ranking = await running(flags, async (options) => {
    const entries = flags.models ? fitted(sources[0], names, flags, options) : saved(names, flags);
    return rankFits(Object.fromEntries(await entries), options);
  });
  conclude(ranking, flags, rankingLines);
}

async function fitted(
  file: string,
  labels: string[],
  flags: RankFlags,
  options: RunOptions,
): Promise<Entries> {
  const { models, series } = await loadInputs(file, labels, flags);
  const other = labels.find((_, i) => !('bind' in models[i]));
  if (other)
    throw new InputError(`${other} is not Bayesian, so it has no LOO. Compare it by a backtest.`);
  for (const model of models) model.trial?.(series, 'score');
  const sampling = { ...samplingOptions(flags), seed: checkSeed(flags.seed), ...options };
  const entries: Entries = [];
  for (const [i, model] of models.entries())
    entries.push([labels[i], { model, fit: await model.fit(series, sampling) }]);
  return entries;
}

async function saved(folders: string[], flags: RankFlags): Promise<Entries> {
  const given = { ...seriesOptions(flags), ...modelChoice(flags), ...samplingOptions(flags) };
  const [unused] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
  if (unused) {
    throw new InputError(
      `${modelFlag(unused)} applies to a file with --models. Saved runs are ranked as they are.`,
    );
  }
  const entries: Entries = [];
  for (const folder of folders) {
    const run = await openRun(folder);
    const fit = run.fit ?? (await openFit(folder));
    entries.push([folder, { fit, model: await modelOf(run, flags.model ?? []) }]);
  }
  return entries;
}

/** The first of the named models that is the run's own, or else the one that it was saved with. */
async function modelOf(run: SavedRun, paths: string[]): Promise<Model> {
  for (const path of paths) {
    const model = await loadModel(path);
    try {
      return await restoreModel(run, { model, onNote: note });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return restoreModel(run, { onNote: note });
}
