import type { CompareOptions } from 'breakwise/diagnostics';
import { Option, type Command } from 'commander';
import { group, integer, number, pick } from './parsers.js';

const KEYS = ['benchmark', 'alpha', 'resamples', 'blockLength', 'seed'] as const;

export interface ComparisonFlags extends Pick<CompareOptions, (typeof KEYS)[number]> {
  dmVariance?: CompareOptions['variance'];
  mcsStatistic?: CompareOptions['statistic'];
}

/** Adds the flags that `backtest` and `compare` share, after the command's `own`. */
export function addComparisonFlags(command: Command, own: Option[]): Command {
  return group(command, 'Comparison', [
    ...own,
    new Option('--benchmark <model>', 'the model that others are set against (default: the first)'),
    new Option('--dm-variance <kind>', 'of Diebold-Mariano tests (default: long-run)').choices([
      'long-run',
      'sample',
    ]),
    new Option(
      '--alpha <level>',
      'the confidence set has level 1 - alpha (default: 0.1)',
    ).argParser(number),
    new Option('--mcs-statistic <kind>', 'of the confidence set (default: range)').choices([
      'range',
      'max',
    ]),
    new Option('--resamples <count>', 'of the bootstrap (default: 5000)').argParser(integer),
    new Option(
      '--block-length <rows>',
      'default: the cube root of the rows, or the horizon',
    ).argParser(integer),
  ]);
}

export function comparisonOptions(flags: ComparisonFlags): Omit<CompareOptions, 'horizon'> {
  return { ...pick(flags, KEYS), variance: flags.dmVariance, statistic: flags.mcsStatistic };
}
