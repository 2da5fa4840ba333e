import type { ModelFlags } from '../flags/model.js';
import type { RunningFlags } from '../flags/running.js';
import { samplingOptions, type SamplingFlags } from '../flags/sampling.js';
import type { SavingFlags } from '../flags/saving.js';
import type { SeriesFlags } from '../flags/series.js';
import { loadInputs } from '../load-inputs.js';
import { printFit } from '../output/fit.js';
import { fitSaving } from '../saving.js';

export type FitFlags = SeriesFlags & ModelFlags & SamplingFlags & RunningFlags & SavingFlags;

export async function run(file: string, flags: FitFlags): Promise<void> {
  const { models, series } = await loadInputs(file, [flags.model], flags);
  printFit(await fitSaving(models[0], series, samplingOptions(flags), flags), flags);
}
