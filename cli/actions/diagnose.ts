import { converged, diagnose, readChains, type Diagnosis } from 'breakwise/diagnostics';
import type { Flags } from '../flags/shared.js';
import { note, print, warn } from '../output/streams.js';
import { table, type Cell } from '../output/table.js';

const HEADER = [
  'variable',
  'mean',
  'sd',
  'MCSE',
  'R-hat',
  'bulk ESS',
  'tail ESS',
  'lag 1',
  'Geweke',
  '',
];

/** The diagnosis is the job, so the exit code is 0 whatever the verdict. */
export async function run(files: string[], flags: Flags & { maxRhat?: number }): Promise<void> {
  const rule = converged({ rhat: flags.maxRhat, ess: flags.targetEss });
  const { quantities, notes, warnings } = await readChains(files);
  const { converged: passed, problems } = rule(quantities);
  const { chains } = quantities[0];
  const size = { chains: chains.length, draws: chains[0].length };
  const variables = diagnose(quantities);

  notes.forEach(note);
  warnings.forEach(warn);
  if (!passed) warn(`Not converged: ${problems.slice(0, 3).join('; ')}.`);
  print({ ...size, converged: passed, problems, warnings, variables }, flags, () => [
    `${passed ? 'Converged' : 'Not converged'}: ${size.chains} × ${size.draws} draws`,
    ...table(HEADER, variables.map(cells)),
  ]);
}

function cells(variable: Diagnosis): Cell[] {
  const { name, mean, sd, mcseMean, rhat, essBulk, essTail, autocorrelation, geweke } = variable;
  const rounded = (value: number | null, digits: number): Cell =>
    value && Number(value.toFixed(digits));
  const worst = geweke.reduce((a, b) => (Math.abs(b ?? 0) >= Math.abs(a ?? 0) ? (b ?? a) : a));
  return [
    ...[name, mean, sd, mcseMean, rhat?.toFixed(3), rounded(essBulk, 0), rounded(essTail, 0)],
    ...[signed(autocorrelation), signed(worst), variable.reason ?? ''],
  ];
}

function signed(value: number | null): Cell {
  return value?.toFixed(2).padStart(5);
}
