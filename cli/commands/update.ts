import { Command } from 'commander';

export function updateCommand(): Command {
  return new Command('update').description('not built yet');
}
