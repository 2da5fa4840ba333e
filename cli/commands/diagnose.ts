import { Command } from 'commander';
import { number } from '../flags/parsers.js';

export function diagnoseCommand(): Command {
  return new Command('diagnose')
    .description("convergence of any sampler's draws")
    .argument('<draws...>', 'one table with .chain and .iteration columns, or one Stan CSV a chain')
    .option('--target-ess <size>', 'effective sample size that passes (default: 400)', number)
    .option('--max-rhat <value>', 'largest R-hat that passes (default: 1.01)', number)
    .option('--json', 'print one JSON document instead of a table')
    .action(async (files, flags) => (await import('../actions/diagnose.js')).run(files, flags));
}
