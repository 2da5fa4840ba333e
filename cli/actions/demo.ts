import { demoSeries, InputError, type Fit } from 'breakwise';
import { writeReport } from 'breakwise/diagnostics';
import { constant, sparseChangePoint } from 'breakwise/models';
import type { Flags } from '../flags/shared.js';
import { printFit } from '../output/fit.js';
import { note, warn } from '../output/streams.js';
import { fitSaving } from '../saving.js';

const QUESTION =
  'When did the US real interest rate (the Treasury bill rate less inflation) change, and was it ' +
  'in its level (intercept) or its variance?';

const HISTORY =
  'The model was given no dates. Compare: the oil shock (1973), tight money under Volcker (from ' +
  '1979), the fall of oil (1986), the rate cuts of 2001, and wild energy prices (from 2005).';

export async function run(flags: Flags & { report: string | false }): Promise<void> {
  note(QUESTION);
  const model = sparseChangePoint({ mean: constant() });
  const fit = await fitSaving(model, await demoSeries('real-rate'), flags);
  printFit(fit, flags);
  note(HISTORY);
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
