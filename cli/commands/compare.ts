import { Command, Option } from 'commander';
import { addComparisonFlags } from '../flags/comparison.js';
import { integer, list } from '../flags/parsers.js';

export function compareCommand(): Command {
  const command = new Command('compare')
    .description('Diebold-Mariano tests and the model confidence set')
    .argument(
      '<losses>',
      'a column for each model and a row for each period, or - for standard input',
    )
    .option('--json', 'print one JSON document instead of a table');
  addComparisonFlags(command, [
    new Option('--models <names>', 'the columns to compare (default: all)').argParser(list),
    new Option('--horizon <rows>', 'of the forecasts (default: 1)').argParser(integer),
    new Option('--seed <number>', 'of the bootstrap (default: 1)').argParser(integer),
  ]);
  return command.action(async (file, flags) =>
    (await import('../actions/compare.js')).run(file, flags),
  );
}
