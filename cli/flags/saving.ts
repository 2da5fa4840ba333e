import { Option, type Command } from 'commander';
import { group } from './parsers.js';

export interface SavingFlags {
  out?: string;
  overwrite?: boolean;
}

export function addSavingFlags(command: Command, what = 'save the run in this folder'): Command {
  return group(command, 'Saving', [
    new Option('--out <dir>', what),
    new Option('--overwrite', 'replace a run that is already there'),
  ]);
}
