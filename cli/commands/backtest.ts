import { Command } from 'commander';

export function backtestCommand(): Command {
  return new Command('backtest').description('not built yet');
}
