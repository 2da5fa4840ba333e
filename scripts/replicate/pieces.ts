import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backtest, saveFile } from 'breakwise';
import type { Backtest, Model, PlanOptions, Series } from 'breakwise';
import { samplingOf, statusOf, type Context, type Status } from './study.js';

/** A result that takes long enough to be worth keeping. */
export interface Piece<Result> {
  /** Its path in the output folder. It names every setting that a flag can change. */
  name: string;
  series: Series;
  /** Gives plain JSON. */
  compute(): Promise<Result>;
}

/** The piece's saved result if there is one for the same data, or else a new one, which is saved. */
export async function finish<Result>(context: Context, piece: Piece<Result>): Promise<Result> {
  const path = join(context.out, 'pieces', `${piece.name}-${fingerprint(piece.series)}.json`);
  if (!existsSync(path)) saveFile(path, [JSON.stringify(await piece.compute())]);
  context.onProgress(piece.name);
  return JSON.parse(readFileSync(path, 'utf8')) as Result;
}

function fingerprint({ values, returns, columns, dates = [] }: Series): string {
  const hash = createHash('sha256').update(dates.join());
  for (const numbers of [values, returns, ...Object.values(columns)]) {
    if (numbers) hash.update(numbers);
  }
  return hash.digest('hex').slice(0, 12);
}

/** Maps the items with enough of them in flight that no worker waits for another. */
export async function inFlight<Item, Result>(
  { executor }: Context,
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const waiting = items.entries();
  async function lane(): Promise<void> {
    for (const [index, item] of waiting) results[index] = await work(item);
  }
  await Promise.all(Array.from({ length: executor.workers }, lane));
  return results;
}

interface BacktestPiece<Digest> extends Omit<Piece<Digest>, 'compute'> {
  models: Record<string, Model>;
  plan: PlanOptions & { holdout: number };
  /** What to keep of the forecasts. */
  digest(run: Backtest): Digest;
}

export function finishBacktest<Digest extends object>(
  context: Context,
  { models, series, plan, digest, ...piece }: BacktestPiece<Digest>,
): Promise<Status & Digest> {
  const name = `${piece.name}-${plan.holdout}`;
  async function compute(): Promise<Status & Digest> {
    const run = await backtest(models, series, { ...plan, ...samplingOf(context) });
    return { ...statusOf(name, run), ...digest(run) };
  }
  return finish(context, { name, series, compute });
}
