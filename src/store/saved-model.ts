import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Model } from '../contracts/model.js';
import { InputError } from '../errors.js';
import type { RunOptions } from '../run/executor.js';
import { NotPortableError } from '../run/not-portable.js';
import { isFileOwner, sha256 } from '../run/owners.js';
import { pack, unpack } from '../run/portable.js';
import { probeContext, probesAgree } from '../run/probe.js';
import { foreignRecipes, type Recipe } from '../run/recipe.js';
import { sliceSeries, type Series } from '../series/series.js';
import type { SavedRun } from './open.js';

/** A model as plain data. */
export interface SavedModel {
  name: string;
  /** How to rebuild it. Absent if it was made where that cannot be repeated, as in a main script. */
  recipe?: unknown;
  /** How a user's model behaved on the first `rows` rows, by which it is known again. */
  probe?: { rows: number; marks: number[] };
}

/** A model, or the several of a backtest by name. */
export type Models = Model | Readonly<Record<string, Model>>;

export interface RestoreOptions extends Pick<RunOptions, 'onNote'> {
  /** The run's model, for when its file has moved or changed, or it had no file of its own. */
  model?: Model;
}

export async function describeModel(model: Models, series: Series): Promise<SavedModel> {
  const name = isOne(model) ? model.name : Object.keys(model).join(',');
  const recipe = recipeOf(model);
  if (recipe && foreignRecipes(recipe).length === 0) return { name, recipe };
  return {
    name,
    recipe,
    probe: { rows: series.values.length, marks: await marksOf(model, series) },
  };
}

function isOne(model: Models): model is Model {
  return typeof model.fit === 'function';
}

function marksOf(model: Models, series: Series): Promise<number[]> {
  return probeContext({ models: isOne(model) ? [model] : Object.values(model), series });
}

function recipeOf(model: Models): unknown {
  try {
    return pack(model);
  } catch (error) {
    if (error instanceof NotPortableError) return undefined;
    throw error;
  }
}

/**
 * Rebuilds a saved run's model. For a user's model that executes the user's file, which is named in
 * a note first and must be unchanged. A model that behaves unlike the saved one is refused.
 */
export async function restoreModel(run: SavedRun, options: RestoreOptions = {}): Promise<Model> {
  const model = options.model ?? (await rebuild(run, options));
  if (await isSameModel(run, model)) return model;
  throw new InputError(
    `This model is not the one that ${run.folder} was started with, and their draws cannot be ` +
      'mixed. Go back to that model, or start a new run.',
  );
}

export async function isSameModel(run: SavedRun, model: Models): Promise<boolean> {
  const saved = run.model.probe;
  if (!saved) return canonical(recipeOf(model)) === canonical(run.model.recipe);
  return probesAgree(saved.marks, await marksOf(model, sliceSeries(run.series, 0, saved.rows)));
}

/** JSON with sorted keys, since the order in which options were written does not matter. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, field: unknown) => {
    if (typeof field !== 'object' || field === null || Array.isArray(field)) return field;
    return Object.fromEntries(Object.entries(field).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

async function rebuild(run: SavedRun, options: RestoreOptions): Promise<Model> {
  const { onNote = (note: string) => process.emitWarning(note) } = options;
  const { recipe } = run.model;
  if (!recipe) throw needsModel(run, 'was not defined in a module of its own');
  const files = new Set(foreignRecipes(recipe).map((foreign) => checkFile(run, foreign)));
  for (const file of files) onNote(`Loading the run's model from ${file}.`);
  try {
    const model = (await unpack(recipe)) as Models;
    if (isOne(model)) return model;
    throw new InputError(`${run.folder} holds several models. Use a folder made by fit --out.`);
  } catch (error) {
    if (!(error instanceof NotPortableError)) throw error;
    throw needsModel(run, `cannot be rebuilt (${error.message})`);
  }
}

function checkFile(run: SavedRun, { $from, digest }: Recipe): string {
  if (!isFileOwner($from)) throw needsModel(run, `comes from the package ${$from}`);
  const file = fileURLToPath($from);
  if (!existsSync(file)) throw needsModel(run, `came from ${file}, which is gone`);
  if (sha256(readFileSync(file)) === digest) return file;
  throw needsModel(run, `came from ${file}, which has changed since`);
}

function needsModel({ folder }: SavedRun, reason: string): InputError {
  return new InputError(
    `The model of ${folder} ${reason}. Name it with --model, or the model option; ` +
      'it will be checked against the saved one.',
  );
}
