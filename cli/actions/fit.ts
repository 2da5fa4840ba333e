import { DETECT } from '../flags/model.js';
import type { ModelFlags } from '../flags/shared.js';
import { loadOneModel } from '../load-one-model.js';
import { printFit } from '../output/fit.js';
import { fitSaving } from '../saving.js';

/** Also `detect`, which is `fit` without a --model. */
export async function run(file: string, flags: Partial<ModelFlags>): Promise<void> {
  const asked = { model: DETECT, ...flags };
  const { model, series, maxSeconds = flags.maxSeconds } = await loadOneModel(file, asked);
  printFit(await fitSaving(model, series, { ...flags, maxSeconds }), flags);
}
