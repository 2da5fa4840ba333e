import type { ModelFlags } from '../flags/model.js';
import type { RunningFlags } from '../flags/running.js';
import { samplingOptions, type SamplingFlags } from '../flags/sampling.js';
import type { SavingFlags } from '../flags/saving.js';
import type { SeriesFlags } from '../flags/series.js';
import { loadOneModel } from '../load-one-model.js';
import { printFit } from '../output/fit.js';
import { fitSaving } from '../saving.js';

export type FitFlags = SeriesFlags & ModelFlags & SamplingFlags & RunningFlags & SavingFlags;

export async function run(file: string, flags: FitFlags): Promise<void> {
  const { model, series, maxSeconds = flags.maxSeconds } = await loadOneModel(file, flags);
  printFit(await fitSaving(model, series, samplingOptions({ ...flags, maxSeconds }), flags), flags);
}
