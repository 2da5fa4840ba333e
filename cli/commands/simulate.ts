import { Command, InvalidArgumentError, Option } from 'commander';
import { addModelFlags, modelOption } from '../flags/model.js';
import { integer, integers, list, number } from '../flags/parsers.js';
import { addSeriesFlags } from '../flags/series.js';

type Settings = [name: string, values: number[]][];

function setting(text: string, earlier: Settings = []): Settings {
  const at = text.lastIndexOf('=');
  if (at < 1)
    throw new InvalidArgumentError('Give NAME=VALUE, or NAME=A,B with one for each regime.');
  const name = text.slice(0, at).trim();
  if (earlier.some(([other]) => other === name)) throw new InvalidArgumentError('It is set twice.');
  return [...earlier, [name, list(text.slice(at + 1)).map(number)]];
}

export function simulateCommand(): Command {
  const command = new Command('simulate')
    .description("a series from a named design, given parameters or a model's prior, as CSV")
    .addOption(
      new Option('--design <name>', 'ar2 or har: the designs of Dufays and Rombouts').conflicts([
        'set',
        'at',
      ]),
    )
    .option('--set <name=values...>', 'every parameter, such as lag1=0.2,0.9', setting)
    .option('--at <rows>', 'with --set: the first row of each later regime', integers)
    .option('--rows <count>', 'the length of the series (default: 1000)', integer)
    .option('--like <file>', 'take the first lags, dates, other columns and units from a series')
    .option('--seed <seed>', 'fixes the series (default: chosen and reported)', integer)
    .option('--json', 'print the values with their true breaks and parameters');
  addModelFlags(command.addOption(modelOption()));
  addSeriesFlags(command);
  return command.action(async (flags) => {
    const modelGiven = command.getOptionValueSource('model') !== 'default';
    await (await import('../actions/simulate.js')).run({ ...flags, modelGiven });
  });
}
