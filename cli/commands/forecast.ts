import { Command } from 'commander';

export function forecastCommand(): Command {
  return new Command('forecast').description('not built yet');
}
