import { dirname, join } from 'node:path';
import { coefficientNames, InputError, lagsOf, openRun, restoreModel, saveFile } from 'breakwise';
import type { BayesianModel, Fit, Mean, SavedRun } from 'breakwise';
import {
  plots,
  posteriorPredictive,
  priorPredictive,
  writeReport,
  type Reportable,
  type SvgPlot,
} from 'breakwise/diagnostics';
import { parseMean } from 'breakwise/models';
import { comparisonOptions, type Flags } from '../flags/shared.js';
import { givenModel } from '../load-inputs.js';
import { note, print, warn } from '../output/streams.js';

interface ReportFlags extends Flags {
  report?: string;
  svg?: boolean;
  predictive?: boolean;
  model?: string;
}

export async function run(folder: string, flags: ReportFlags): Promise<void> {
  const saved = await openRun(folder);
  const results = [...resultsOf(saved), ...(await checksOf(saved, flags))];
  const { report = join(folder, 'report.html') } = flags;
  const options = { mean: meanOf(saved.fit), scoring: comparisonOptions(flags) };
  await writeReport(results, report, options);
  const drawn = flags.svg ? await plots(results, options) : [];
  const files = drawn.map((plot) => writePlot(plot, report));
  const converged = results.every((result) => result.converged);
  print({ report, plots: files, converged }, flags, () => [report, ...files]);
  if (!converged) warn('The run has not converged, and the report says so.');
}

function resultsOf({ folder, fit, results, finished }: SavedRun): Reportable[] {
  const found = [fit, results.forecast, results.backtest].filter(Boolean) as Reportable[];
  if (found.length === 0) {
    throw new InputError(
      finished
        ? `${folder} holds no fit, forecast or backtest. Save one with --out.`
        : `The run in ${folder} has not finished. Finish it with: breakwise resume ${folder}`,
    );
  }
  if (!finished) note('The run is unfinished. The report shows its last finished result.');
  return found;
}

async function checksOf(saved: SavedRun, flags: ReportFlags): Promise<Reportable[]> {
  const { fit, folder } = saved;
  if (!flags.predictive) {
    if (flags.model === undefined) return [];
    throw new InputError('--model applies to --predictive. Add that, or leave it out.');
  }
  if (fit?.kind !== 'bayesian') {
    throw new InputError(`--predictive needs a Bayesian fit, and ${folder} holds none.`);
  }
  const given = await givenModel(flags);
  const model = (await restoreModel(saved, { model: given, onNote: note })) as BayesianModel;
  const checks = [await posteriorPredictive(model, fit)];
  try {
    checks.push(await priorPredictive(model, fit));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    note(`No prior predictive check: ${error.message}`);
  }
  return checks;
}

/** A frequentist fit's mean, rebuilt from its name alone so that no code of the run is executed. */
function meanOf(fit: Fit | undefined): Mean | undefined {
  if (fit?.kind !== 'frequentist' || typeof fit.details.mean !== 'string') return undefined;
  try {
    const mean = parseMean(fit.details.mean);
    const hasSameRows = lagsOf(mean) === fit.series.values.length - fit.n;
    if (hasSameRows && coefficientNames(mean).every((name) => name in fit.estimates)) return mean;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  note(`No recursive estimates: the mean "${fit.details.mean}" cannot be rebuilt from its name.`);
  return undefined;
}

function writePlot({ name, svg }: SvgPlot, report: string): string {
  const path = join(dirname(report), 'plots', `${name}.svg`);
  saveFile(path, [svg]);
  return path;
}
