import { backtest, forecast, InputError, type FutureColumns } from 'breakwise';
import { riskCoverage } from 'breakwise/diagnostics';
import { forecastingOptions, riskOptions, type ForecastingFlags } from '../flags/forecasting.js';
import type { ModelFlags } from '../flags/model.js';
import { pick } from '../flags/parsers.js';
import type { RunningFlags } from '../flags/running.js';
import type { SeriesFlags } from '../flags/series.js';
import { loadInputs } from '../load-inputs.js';
import { printForecast, type TestedForecast } from '../output/forecast.js';
import { running } from '../running.js';

export interface ForecastFlags extends SeriesFlags, ModelFlags, ForecastingFlags, RunningFlags {
  level?: number;
  future?: FutureColumns;
  holdout?: number;
}

export async function run(file: string, flags: ForecastFlags): Promise<void> {
  const { models, series } = await loadInputs(file, [flags.model], flags);
  const { holdout } = flags;
  const risk = riskOptions(flags) ?? (series.returns || holdout !== undefined ? {} : undefined);

  const result = await running(flags, async (run): Promise<TestedForecast> => {
    const options = { ...forecastingOptions(flags), ...run, risk };
    const ahead = await forecast(models[0], series, {
      ...options,
      ...pick(flags, ['level', 'future']),
    });
    if (holdout === undefined) return ahead;
    if (ahead.risk?.basis === 'variance' && !series.returns) {
      throw new InputError('--holdout tests the value at risk against returns. Add --returns.');
    }
    const past = await backtest(models, series, {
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
  });
  printForecast(result, flags);
}
