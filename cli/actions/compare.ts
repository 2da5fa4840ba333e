import { checkChoice, readNumbers, type NumberTable } from 'breakwise';
import { compareLosses, type LossTable } from 'breakwise/diagnostics';
import { comparisonOptions, type Flags } from '../flags/shared.js';
import { comparisonLegend, comparisonLines } from '../output/comparison.js';
import { note, print, warn } from '../output/streams.js';

export async function run(file: string, flags: Flags): Promise<void> {
  const read = await readNumbers(file);
  read.notes.forEach(note);
  const losses = completeRows(chosenColumns(read, flags.models));
  const comparison = compareLosses(losses, { ...comparisonOptions(flags), horizon: flags.horizon });
  print(comparison, flags, () => [
    `${comparison.models.length} models over ${comparison.n} periods`,
    '',
    ...comparisonLines(comparison, 'mean loss'),
    '',
    ...comparisonLegend(comparison),
  ]);
  comparison.warnings.forEach(warn);
}

function chosenColumns(table: NumberTable, wanted: string[] | undefined): LossTable {
  if (!wanted) return table;
  const names = wanted.map((name) => {
    const match = table.names.find((other) => other.toLowerCase() === name.toLowerCase());
    return table.names.includes(name) ? name : checkChoice('column', match ?? name, table.names);
  });
  return { names, columns: names.map((name) => table.columns[table.names.indexOf(name)]) };
}

function completeRows({ names, columns }: LossTable): LossTable {
  const rows = Array.from(columns[0], (_, t) => t);
  const kept = rows.filter((t) => columns.every((column) => !Number.isNaN(column[t])));
  const dropped = rows.length - kept.length;
  if (dropped > 0)
    note(`Dropped ${dropped} ${dropped === 1 ? 'row' : 'rows'} with a missing loss.`);
  return { names, columns: columns.map((column) => kept.map((t) => column[t])) };
}
