import { CancelledError, checkInteger, InputError, readManySeries } from 'breakwise';
import type { Model, ReadOptions } from 'breakwise';
import {
  batchBacktest,
  batchFit,
  createModels,
  simulate,
  simulationDesign,
} from 'breakwise/models';
import type { BatchEntry, DesignName } from 'breakwise/models';
import { comparisonOptions } from '../flags/comparison.js';
import { forecastingOptions, riskOptions } from '../flags/forecasting.js';
import { modelChoice } from '../flags/model.js';
import { pick } from '../flags/parsers.js';
import { samplingOptions } from '../flags/sampling.js';
import type { SavingFlags } from '../flags/saving.js';
import { seriesOptions } from '../flags/series.js';
import { printBatch } from '../output/batch.js';
import { running } from '../running.js';
import { checkSavingFlags } from '../saving.js';
import type { BacktestFlags } from './backtest.js';

interface BatchFlags extends BacktestFlags, SavingFlags {
  backtest?: boolean;
  design?: DesignName;
  replications?: number;
}

export async function run(file: string | undefined, flags: BatchFlags): Promise<void> {
  const { out, overwrite } = checkSavingFlags(flags);
  const isBacktest = Boolean(flags.backtest ?? flags.models ?? flags.holdout !== undefined);
  const plan = {
    ...forecastingOptions(flags),
    ...pick(flags, ['holdout', 'window', 'refitEvery', 'scheme', 'proxy']),
    risk: riskOptions(flags),
  };
  const scoring = { ...comparisonOptions(flags), ...pick(flags, ['losses', 'split']) };
  const sampling = samplingOptions(flags);
  if (!isBacktest) refuseUnused({ ...plan, ...scoring }, sampling);

  const fallback = isBacktest ? ['ols', 'sparse-cp'] : ['sparse-cp'];
  const labels = flags.models ?? (flags.model === undefined ? fallback : [flags.model]);
  const models = await createModels(labels, modelChoice(flags));
  const source = readOptions(flags, models);
  const entries = await entriesOf(file, flags, source);
  const named = Object.fromEntries(labels.map((label, i) => [label, models[i]]));

  const batch = await running(flags, async (run) => {
    const common = { ...run, out, overwrite, source };
    return isBacktest
      ? batchBacktest(named, entries, { ...plan, scoring, ...common })
      : batchFit(models[0], entries, { ...sampling, ...common });
  }).catch((error: unknown) => {
    if (!(error instanceof CancelledError) || out === undefined) throw error;
    throw new CancelledError('Interrupted. To carry on, run it again without --overwrite.');
  });
  printBatch(batch, flags);
}

async function entriesOf(
  file: string | undefined,
  { design, replications }: BatchFlags,
  reading: ReadOptions,
): Promise<BatchEntry[]> {
  if (file !== undefined && (design ?? replications) === undefined) {
    return readManySeries(file, reading);
  }
  if (file !== undefined || design === undefined || Object.keys(reading).length > 0) {
    throw new InputError('Give a file, or --design with no file and no series flags.');
  }
  const scenario = simulationDesign(design);
  const length = checkInteger('--replications', replications ?? 100, { min: 1, max: 1e6 });
  return Array.from({ length }, (_, i) => ({
    name: `${design}-${i + 1}`,
    load: () => simulate(scenario, { seed: i + 1 }).series,
  }));
}

/** The series flags, with the further columns that the models and the scoring read. */
function readOptions(flags: BatchFlags, models: readonly Model[]) {
  const measures = models.flatMap(({ mean }) => mean?.measures ?? []);
  const exog = [...new Set([flags.exog ?? [], measures, flags.proxy ?? []].flat())];
  return { ...seriesOptions(flags), ...pick(flags, ['by']), ...(exog.length > 0 && { exog }) };
}

function refuseUnused(given: object, used: object): void {
  const [name] = Object.entries(given).find(([k, v]) => v !== undefined && !(k in used)) ?? [];
  if (name) throw new InputError(`The ${name} option applies to a backtest. Add --backtest.`);
}
