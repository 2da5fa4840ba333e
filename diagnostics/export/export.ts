import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { checkChoice, checkOptions, InputError, openRun, saveFile } from 'breakwise';
import type { Fit } from 'breakwise';
import { summarize } from '../summary/index.js';
import { arvizJson, posteriorTable, stanCsv } from './draws.js';
import { breaksTable, estimatesTable, pathsTable, residualsTable } from './tables.js';

/** The options of `exportFit` and `exportRun`. */
export interface ExportOptions {
  /**
   * Of `summary`, `paths`, `breaks`, `posterior`, `stan`, `arviz`, `estimates`, `residuals` and the
   * names of saved results. Default: all that apply.
   */
  formats?: readonly string[];
  /** Replace files that are already there. */
  overwrite?: boolean;
}

/** What `exportFit` and `exportRun` wrote. */
export interface Exported {
  files: { format: string; path: string }[];
  /** Whether the fit, if there is one, converged. */
  converged: boolean;
  warnings: string[];
}

/** A file, whose text is made only if it is asked for. */
type Output = [format: string, file: string, text: () => Iterable<string>];

/** Writes a fit for other tools. */
export function exportFit(fit: Fit, folder: string, options: ExportOptions = {}): Exported {
  checkOptions('exportFit', options, ['formats', 'overwrite']);
  const { converged, warnings } = fit;
  return { files: write(outputsOf(fit), folder, options), converged, warnings };
}

/**
 * Writes a saved run's fit and results to `out`. By default that is the run's own `export` folder,
 * which is brought up to date without asking. No code of the run is executed.
 */
export async function exportRun(
  folder: string,
  options: ExportOptions & { out?: string } = {},
): Promise<Exported> {
  checkOptions('exportRun', options, ['formats', 'overwrite', 'out']);
  const { out = join(folder, 'export'), formats, overwrite = !options.out } = options;
  const { fit, results, finished } = await openRun(folder);
  const outputs = [
    ...(fit ? outputsOf(fit) : []),
    ...Object.entries(results).map(([name, result]) => jsonOutput(name, () => result)),
  ];
  if (outputs.length === 0) {
    throw new InputError(`${folder} has no result yet. Finish it with: breakwise resume ${folder}`);
  }
  const behind = finished ? [] : ['The run is being extended. This is its last finished fit.'];
  return {
    files: write(outputs, out, { formats, overwrite }),
    converged: fit?.converged ?? true,
    warnings: [...behind, ...(fit?.warnings ?? [])],
  };
}

function outputsOf(fit: Fit): Output[] {
  const summary = jsonOutput('summary', () => summarize(fit));
  if (fit.kind !== 'bayesian') {
    return [
      summary,
      ['estimates', 'estimates.csv', () => estimatesTable(fit)],
      ['residuals', 'residuals.csv', () => residualsTable(fit)],
    ];
  }
  const byDate: Output[] = [
    ['paths', 'paths.csv', () => pathsTable(fit)],
    ['breaks', 'breaks.csv', () => breaksTable(fit)],
  ];
  return [
    summary,
    ...(fit.breaks ? byDate : []),
    ['posterior', 'draws.csv', () => posteriorTable(fit)],
    ...fit.draws.chains.map((_, i): Output => ['stan', stanFile(i), () => stanCsv(fit, i)]),
    ['arviz', 'arviz.json', () => arvizJson(fit)],
  ];
}

function jsonOutput(name: string, value: () => unknown): Output {
  const asList = (_: string, field: unknown): unknown =>
    ArrayBuffer.isView(field) ? Array.from(field as Float64Array) : field;
  return [name, `${name}.json`, () => [JSON.stringify(value(), asList, 2), '\n']];
}

function stanFile(chain: number): string {
  return `stan-${chain + 1}.csv`;
}

function write(outputs: Output[], folder: string, options: ExportOptions): Exported['files'] {
  const offered = [...new Set(outputs.map(([format]) => format))];
  const formats = options.formats?.map((format) => checkChoice('format', format, offered));
  const files = outputs
    .filter(([format]) => formats?.includes(format) ?? true)
    .map(([format, file, text]) => ({ format, path: join(folder, file), text }));
  const existing = files.find(({ path }) => existsSync(path));
  if (existing && !options.overwrite) {
    throw new InputError(`${existing.path} exists. Choose another folder, or pass --overwrite.`);
  }
  for (const { path, text } of files) saveFile(path, text());
  // Chains left from an earlier export would be read as chains of this one.
  const chains = files.filter(({ format }) => format === 'stan').length;
  for (let i = chains; existing && i > 0 && existsSync(join(folder, stanFile(i))); i++) {
    rmSync(join(folder, stanFile(i)));
  }
  return files.map(({ format, path }) => ({ format, path }));
}
