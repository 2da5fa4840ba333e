import { selectedRow, type BayesianFit } from 'breakwise';
import { sorted } from 'breakwise/numerics';
import { alignBreaks } from './alignment.js';
import { marginal, type Marginal } from './draws.js';
import { partsOf, type Occurrence, type Part } from './layout.js';
import { lastingBreaksByDraw } from './outliers.js';
import { trendBreak, type TrendBreak } from './trend.js';

/** One break that most draws have. Dates are null for a series without them. */
export interface LikelyBreak {
  /** The median 1-based row of the new regime's first value. */
  row: number;
  date: string | null;
  /** A 90% interval, given that the break exists. */
  from: string | null;
  to: string | null;
  fromRow: number;
  toRow: number;
  probability: number;
  /** For each parameter, the probability that it changes here. A season counts as one. */
  changes: Record<string, number>;
  /** For each parameter that changes in some draw: its size, over those draws. A season's is its range. */
  sizes: Record<string, BreakSize>;
  /** Where the mean has a trend: what becomes of its line. */
  trend?: TrendBreak;
}

/** How far a parameter moves at a break. */
export interface BreakSize {
  /** Median levels on either side. */
  before: number;
  after: number;
  /** After minus before. */
  difference: Marginal;
}

const LIKELY = 0.5;
/** Stray breaks over a third of the sample add up, so a break that vague has to be likelier. */
const LIKELY_IF_VAGUE = 0.8;

/** In order of date, each once, and no more of them than there are slots. */
export function likelyBreaks(fit: BayesianFit): LikelyBreak[] {
  if (!fit.breaks) return [];
  const parts = partsOf(fit.breaks);
  const byDraw = lastingBreaksByDraw(fit);
  const likeliestFirst = alignBreaks(
    byDraw.map((found) => found.map(({ row }) => row)),
    fit.n,
  )
    .map((indices) => byDraw.flatMap((found, draw) => found[indices[draw]] ?? []))
    .filter((event) => event.length >= LIKELY * byDraw.length)
    .map((event) => describe(fit, parts, event, byDraw.length))
    .filter(({ fromRow, toRow, probability }) => {
      return toRow - fromRow < fit.n / 3 || probability >= LIKELY_IF_VAGUE;
    })
    .sort((a, b) => b.probability - a.probability);
  return likeliestFirst
    .filter((event) => event === likeliestFirst.find(({ row }) => row === event.row))
    .slice(0, fit.breaks.slots)
    .sort((a, b) => a.row - b.row);
}

function describe(
  fit: BayesianFit,
  parts: Part[],
  event: Occurrence[],
  draws: number,
): LikelyBreak {
  const { series } = fit;
  const rows = sorted(event.map(({ row }) => row));
  const marks = [0.05, 0.5, 0.95].map((p) => rows[Math.floor(p * rows.length)]);
  const [fromRow, row, toRow] = marks.map((mark) => selectedRow(series, mark));
  const [from, date, to] = marks.map((mark) => series.dates?.[mark - 1] ?? null);
  const changing = parts.map((part) => {
    return { part, among: event.filter(({ changed }) => part.members.some(changed)) };
  });
  const changes = changing.map(({ part, among }) => [part.name, among.length / draws] as const);
  const sizes = changing
    .filter(({ among }) => among.length > 0)
    .map(({ part, among }) => [part.name, sizeOf(among, part)] as const);
  const probability = event.length / draws;
  const trend = trendBreak(fit, event, probability);
  return {
    ...{ row, date, from, to, fromRow, toRow, probability },
    changes: Object.fromEntries(changes),
    sizes: Object.fromEntries(sizes),
    ...(trend && { trend }),
  };
}

function sizeOf(occurrences: Occurrence[], { level }: Part): BreakSize {
  const before = occurrences.map((each) => level(each.draw, each.before));
  const after = occurrences.map((each) => level(each.draw, each.after));
  return {
    before: marginal(before).q50,
    after: marginal(after).q50,
    difference: marginal(after.map((value, i) => value - before[i])),
  };
}
