import { Command } from 'commander';
import { integer } from '../flags/parsers.js';

export function workerCommand(): Command {
  const more = (path: string, earlier: string[] = []): string[] => [...earlier, path];
  return new Command('worker')
    .description('do the work of commands that are run with --queue')
    .requiredOption('--queue <url>', 'as redis://HOST:PORT')
    .option('--module <path>', 'a model file of your own that jobs may use; repeatable', more)
    .option('--workers <count>', 'threads (default: one a core)', integer)
    .action(async (flags) => (await import('../actions/worker.js')).run(flags));
}
