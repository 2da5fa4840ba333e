import { accessSync, constants, createWriteStream, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { csvLine, InputError, type Backtest } from 'breakwise';

const SCORES = [
  'horizon',
  'actual',
  'mean',
  'sd',
  'q05',
  'q50',
  'q95',
  'logDensity',
  'crps',
  'pit',
] as const;
const RISKS = ['valueAtRisk', 'expectedShortfall', 'outcome'] as const;

/** Refuses a path that cannot or must not be written, before any time is spent. */
export function checkDestination(path: string, input: string): void {
  const refuse = (reason: string): never => {
    throw new InputError(`Cannot write the forecasts to ${path}: ${reason}. Choose another file.`);
  };
  if (path === '-' || path === '') refuse('standard output carries the scores');
  const [existing, source, folder] = [path, input, dirname(path)].map(statOf);
  if (!folder?.isDirectory()) refuse('its folder does not exist');
  if (existing?.isDirectory()) refuse('it is a folder');
  if (existing && existing.ino === source?.ino && existing.dev === source.dev)
    refuse('it is the input');
  try {
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch {
    refuse('it is not writable');
  }
}

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** A line for each forecast, with its origin and its target as dates and as rows. */
export async function writeForecasts(run: Backtest, path: string): Promise<void> {
  await pipeline(forecastLines(run), createWriteStream(path));
}

function* forecastLines({ models, risk }: Backtest): Generator<string> {
  const risks = risk ? RISKS : [];
  const riskNames = risks.map((name) => (name === 'outcome' ? 'return' : name));
  yield `${csvLine(['model', 'originDate', 'targetDate', 'originRow', 'targetRow', ...SCORES, ...riskNames])}\n`;
  for (const { model, forecasts } of models) {
    for (const f of forecasts) {
      const place = [model, f.originDate, f.targetDate, f.origin, f.origin + f.horizon];
      const values = [...SCORES.map((key) => f[key]), ...risks.map((key) => f.risk?.[key])];
      yield `${csvLine([...place, ...values])}\n`;
    }
  }
}
