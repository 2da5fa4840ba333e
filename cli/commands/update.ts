import { Command } from 'commander';
import { integers } from '../flags/parsers.js';
import { addRunningFlags } from '../flags/running.js';

export function updateCommand(): Command {
  const command = new Command('update')
    .description('absorb new rows into a saved run, and forecast')
    .argument('<dir>', 'a folder made by fit --out')
    .argument('<file>', "the series with its new rows, read as the run's own was")
    .option('--to <date>', 'the last date to take')
    .option('--horizons <list>', 'rows ahead to forecast (default: 1)', integers)
    .option('--future-breaks', 'let the forecast allow for further breaks')
    .option('--model <path>', 'your own model, if its file has moved or changed');
  return addRunningFlags(command).action(async (folder, file, flags) =>
    (await import('../actions/update.js')).run(folder, file, flags),
  );
}
