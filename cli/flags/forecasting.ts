import type { ForecastingOptions, RiskOptions } from 'breakwise';
import { Option, type Command } from 'commander';
import { group, integer, integers, number, pick } from './parsers.js';
import { addSamplingFlags, samplingOptions, type SamplingFlags } from './sampling.js';

/** What `forecast` and `backtest` share. */
export interface ForecastingFlags
  extends SamplingFlags, Pick<ForecastingOptions, 'particles' | 'futureBreaks'> {
  horizons?: number[];
  var?: number | true;
  varBasis?: RiskOptions['basis'];
  varDistribution?: RiskOptions['distribution'];
  varDf?: number;
}

/** Adds the shared flags, with the command's `own` under the same heading. */
export function addForecastingFlags(command: Command, own: Option[]): Command {
  group(command, 'Forecasts', [
    new Option('--horizons <rows>', 'how far ahead, as 1,5,22 (default: 1)').argParser(integers),
    ...own,
    new Option('--future-breaks', 'let a break model break again within the horizon'),
  ]);
  group(command, 'Value at risk', [
    new Option(
      '--var [level]',
      'one-row value at risk and expected shortfall (default level: 0.01)',
    ).argParser(number),
    new Option(
      '--var-basis <basis>',
      'the series is a variance (default if it is never negative) or a return',
    ),
    new Option('--var-distribution <law>', 't (default, of unit variance), normal or unscaled-t'),
    new Option('--var-df <df>', 'degrees of freedom of the t (default: 5)').argParser(number),
  ]);
  addSamplingFlags(command);
  if (command.options.some(({ long }) => long === '--particles')) return command;
  return group(command, 'Sampling', [
    new Option('--particles <count>', 'particles of a sequential pass').argParser(integer),
  ]);
}

export function forecastingOptions(
  flags: ForecastingFlags,
): ForecastingOptions & { horizons?: number[] } {
  return { ...samplingOptions(flags), ...pick(flags, ['horizons', 'particles', 'futureBreaks']) };
}

/** Any of the flags of value at risk asks for it. */
export function riskOptions(flags: ForecastingFlags): RiskOptions | undefined {
  const { var: level, varBasis: basis, varDistribution: distribution, varDf: df } = flags;
  if ((level ?? basis ?? distribution ?? df) === undefined) return undefined;
  return { level: level === true ? undefined : level, basis, distribution, df };
}
