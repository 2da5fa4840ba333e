import { demoSeries, InputError, type Fit } from 'breakwise';
import { writeReport } from 'breakwise/diagnostics';
import { sparseChangePoint } from 'breakwise/models';
import { samplingOptions } from '../flags/sampling.js';
import { printFit } from '../output/fit.js';
import { note, warn } from '../output/streams.js';
import { fitSaving } from '../saving.js';
import type { FitFlags } from './fit.js';

export async function run(
  flags: Omit<FitFlags, 'model'> & { report: string | false },
): Promise<void> {
  note('The series is the log Parkinson variance of S&P 500 daily bars, from vega-datasets.');
  const model = sparseChangePoint();
  const fit = await fitSaving(model, await demoSeries(), samplingOptions(flags), flags);
  printFit(fit, flags);
  if (flags.report !== false) await tryReport(fit, flags.report);
}

/** The result is printed already, so a report that cannot be written is only a warning. */
async function tryReport(fit: Fit, path: string): Promise<void> {
  try {
    await writeReport(fit, path);
    note(`Wrote the report to ${path}. Open it in a browser.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
  }
}
