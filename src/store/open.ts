import { isDeepStrictEqual } from 'node:util';
import type { Fit } from '../contracts/index.js';
import { InputError } from '../errors.js';
import { MANIFEST, readManifest, type Manifest } from './manifest.js';
import { readPart } from './parts.js';
import type { SavedRun } from './saved-run.js';

export const RESULT_PREFIX = 'result-';

/** Reads a saved run and verifies its checksums. It takes no lock and executes no code. */
export async function openRun(folder: string): Promise<SavedRun> {
  for (;;) {
    const manifest = readManifest(folder);
    if (!manifest) throw noRun(folder);
    try {
      return await readRun(folder, manifest);
    } catch (error) {
      // A writer may have moved on to its next checkpoint meanwhile.
      if (isDeepStrictEqual(readManifest(folder), manifest)) throw error;
    }
  }
}

/** The fit of a saved run, or an error that says why it has none. */
export async function openFit(folder: string): Promise<Fit> {
  const { fit, finished, results } = await openRun(folder);
  if (fit) return fit;
  throw new InputError(
    finished
      ? `${folder} holds no fit, only: ${Object.keys(results).join(', ')}. Save one with fit --out.`
      : `The run in ${folder} has not finished. Finish it with: breakwise resume ${folder}`,
  );
}

export function noRun(folder: string): InputError {
  return new InputError(
    `There is no saved run in ${folder}: it has no ${MANIFEST}. Make one with fit --out.`,
  );
}

async function readRun(folder: string, manifest: Manifest): Promise<SavedRun> {
  const parts: Record<string, unknown> = {};
  const results: Record<string, unknown> = {};
  for (const [name, part] of Object.entries(manifest.parts)) {
    const into = name.startsWith(RESULT_PREFIX) ? results : parts;
    into[name.replace(RESULT_PREFIX, '')] = await readPart(folder, part);
  }
  const { packageVersion, settings, source, finished } = manifest;
  const { model, series, fit, state } = parts as Partial<SavedRun> &
    Pick<SavedRun, 'model' | 'series'>;
  return { folder, packageVersion, model, settings, source, series, finished, fit, state, results };
}
