import { Command } from 'commander';

export function batchCommand(): Command {
  return new Command('batch').description('not built yet');
}
