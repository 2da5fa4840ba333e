import type { Fit, Series } from 'breakwise';
import { createModel } from 'breakwise/models';
import { modelChoice, type ModelFlags } from '../flags/model.js';
import type { RunningFlags } from '../flags/running.js';
import { samplingOptions, type SamplingFlags } from '../flags/sampling.js';
import type { SeriesFlags } from '../flags/series.js';
import { loadSeries } from '../load-series.js';
import { printFit } from '../output/fit.js';
import { running } from '../running.js';

export type FitFlags = ModelFlags & SamplingFlags & RunningFlags;

export async function run(file: string, flags: FitFlags & SeriesFlags): Promise<void> {
  printFit(await fitSeries(() => loadSeries(file, flags), flags), flags);
}

export async function fitSeries(load: () => Promise<Series>, flags: FitFlags): Promise<Fit> {
  const model = await createModel(flags.model, modelChoice(flags));
  const series = await load();
  return running(flags, (options) => model.fit(series, { ...samplingOptions(flags), ...options }));
}
