import { Option, type Command } from 'commander';
import { group, integer } from './parsers.js';

export interface RunningFlags {
  workers?: number;
  queue?: string;
  json?: boolean;
}

export function addRunningFlags(command: Command): Command {
  return group(command, 'Running', [
    new Option('--workers <count>', 'threads (default: one a core; 0: none)').argParser(integer),
    new Option('--queue <url>', 'use the workers of a queue, as redis://HOST:PORT'),
    new Option('--json', 'print one JSON document instead of a table'),
  ]);
}
