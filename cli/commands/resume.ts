import { Command, Option } from 'commander';
import { group, integer, number } from '../flags/parsers.js';
import { addRunningFlags } from '../flags/running.js';

export function resumeCommand(): Command {
  const command = new Command('resume')
    .description('finish an interrupted run, or extend a finished one')
    .argument('<dir>', 'a folder made by --out')
    .option('--model <path>', 'your own model, if its file has moved or changed');
  group(command, 'Extending', [
    new Option('--draws <count>', 'draws a chain to reach in all').argParser(integer),
    new Option('--target-ess <size>', 'effective sample size to reach').argParser(number),
    new Option('--max-seconds <seconds>', 'stop after this much longer').argParser(number),
  ]);
  return addRunningFlags(command).action(async (folder, flags) =>
    (await import('../actions/resume.js')).run(folder, flags),
  );
}
