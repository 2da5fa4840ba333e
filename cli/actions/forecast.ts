import { backtest, forecast, InputError } from 'breakwise';
import type { FutureColumns, Model, RunOptions, Series } from 'breakwise';
import { riskCoverage } from 'breakwise/diagnostics';
import { pick } from '../flags/parsers.js';
import { forecastingOptions, riskOptions, type ModelFlags } from '../flags/shared.js';
import { checkNotChosen, loadOneModel } from '../load-one-model.js';
import { conclude } from '../output/conclude.js';
import { forecastLines, type TestedForecast } from '../output/forecast.js';
import { running } from '../running.js';
import { resultSaving } from '../saving.js';

interface ForecastFlags extends ModelFlags {
  level?: number;
  future?: FutureColumns;
  holdout?: number;
}

export async function run(file: string, flags: ForecastFlags): Promise<void> {
  if (flags.holdout !== undefined) checkNotChosen([flags.model]);
  const { model, series, chosen, maxSeconds = flags.maxSeconds } = await loadOneModel(file, flags);
  const result = await resultSaving('forecast', { model, series }, flags, () =>
    running(flags, async (run) => ({
      ...(await testedForecast(model, series, { ...flags, maxSeconds }, run)),
      ...(chosen && { chosen }),
    })),
  );
  conclude(result, flags, forecastLines);
}

/** The forecast and, under --holdout, how its value at risk fared on the last rows. */
async function testedForecast(
  model: Model,
  series: Series,
  flags: ForecastFlags,
  run: RunOptions,
): Promise<TestedForecast> {
  const { holdout } = flags;
  const risk = riskOptions(flags) ?? (series.returns || holdout !== undefined ? {} : undefined);
  const options = { ...forecastingOptions(flags), ...run, risk };
  const ahead = await forecast(model, series, {
    ...options,
    ...pick(flags, ['level', 'future']),
    ...(holdout && { particles: undefined }),
  });
  if (holdout === undefined) return ahead;
  if (ahead.risk?.basis === 'variance' && !series.returns) {
    throw new InputError('--holdout tests the value at risk against returns. Add --returns.');
  }
  const past = await backtest(model, series, {
    ...options,
    seed: ahead.seed,
    holdout,
    horizons: [1],
  });
  return {
    ...ahead,
    coverage: riskCoverage(past).at(0),
    converged: ahead.converged && past.converged,
    warnings: [...new Set([...ahead.warnings, ...past.warnings])],
  };
}
