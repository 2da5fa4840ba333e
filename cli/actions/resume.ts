import { resumeRun } from 'breakwise';
import { samplingOptions, type ModelFlags } from '../flags/shared.js';
import { givenModel } from '../load-inputs.js';
import { printFit } from '../output/fit.js';
import { running } from '../running.js';
import { resumable } from '../saving.js';

export async function run(folder: string, flags: Partial<ModelFlags>): Promise<void> {
  const asked = { ...samplingOptions(flags), model: await givenModel(flags) };
  const fit = await running(flags, (options) =>
    resumable(folder, () => resumeRun(folder, { ...asked, ...options })),
  );
  printFit(fit, flags);
}
