import { Command } from 'commander';
import { list } from '../flags/parsers.js';

export function exportCommand(): Command {
  return new Command('export')
    .description('write a saved run as CSV and JSON, for R, Stan tools and ArviZ')
    .argument('<dir>', 'a folder made by --out')
    .option(
      '--format <names>',
      'of summary, paths, breaks, posterior, stan, arviz, estimates, residuals (default: all that apply)',
      list,
    )
    .option('--out <dir>', "where to write (default: the run's export folder)")
    .option('--overwrite', 'replace files that are already in --out')
    .option('--json', 'list the files as one JSON document')
    .action(async (folder, flags) => (await import('../actions/export.js')).run(folder, flags));
}
