import { Command } from 'commander';

export function realizedCommand(): Command {
  return new Command('realized').description('not built yet');
}
