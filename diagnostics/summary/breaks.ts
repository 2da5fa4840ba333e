import { BreakColumns, eachDraw, type BayesianFit } from 'breakwise';
import { sorted } from 'breakwise/numerics';
import { alignBreaks } from './alignment.js';
import { marginal, type Marginal } from './marginal.js';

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
  /** For each parameter, the probability that it changes here. */
  changes: Record<string, number>;
  /** For each parameter that changes in some draw: its size, over those draws. */
  sizes: Record<string, BreakSize>;
}

export interface BreakSize {
  /** Median levels on either side. */
  before: number;
  after: number;
  /** After minus before. */
  difference: Marginal;
}

interface Occurrence {
  draw: Float64Array;
  slot: number;
}

const LIKELY = 0.5;
/** Stray breaks over a third of the sample add up, so a break that vague has to be likelier. */
const LIKELY_IF_VAGUE = 0.8;

export function likelyBreaks(fit: BayesianFit): LikelyBreak[] {
  if (!fit.breaks) return [];
  const { parameters } = fit.breaks;
  const columns = new BreakColumns(fit.breaks);
  const rowOf = ({ draw, slot }: Occurrence): number => draw[columns.row(slot)];
  const byDraw: Occurrence[][] = [];
  eachDraw(fit.draws, (values, at) => {
    const draw = values.subarray(at, at + columns.width);
    const found: Occurrence[] = [];
    for (let slot = 0; slot < columns.slots; slot++) {
      if (columns.isBreak(draw, 0, slot)) found.push({ draw, slot });
    }
    byDraw.push(found);
  });

  const events = alignBreaks(
    byDraw.map((found) => found.map(rowOf)),
    fit.n,
  )
    .map((indices) => byDraw.flatMap((found, draw) => found[indices[draw]] ?? []))
    .filter((event) => event.length >= LIKELY * byDraw.length);

  const described = events.map((event) => {
    const rows = sorted(event.map(rowOf));
    const [fromRow, row, toRow] = [0.05, 0.5, 0.95].map((p) => rows[Math.floor(p * rows.length)]);
    const [from, date, to] = [fromRow, row, toRow].map((r) => fit.series.dates?.[r - 1] ?? null);
    const changing = parameters.map((name, j) => {
      return { name, j, among: event.filter(({ draw, slot }) => draw[columns.changed(slot, j)]) };
    });
    const changes = changing.map(
      ({ name, among }) => [name, among.length / byDraw.length] as const,
    );
    const sizes = changing
      .filter(({ among }) => among.length > 0)
      .map(({ name, j, among }) => [name, sizeOf(among, columns, j)] as const);
    return {
      ...{ row, date, from, to, fromRow, toRow },
      probability: event.length / byDraw.length,
      changes: Object.fromEntries(changes),
      sizes: Object.fromEntries(sizes),
    };
  });
  return described.filter(
    ({ fromRow, toRow, probability }) =>
      toRow - fromRow < fit.n / 3 || probability >= LIKELY_IF_VAGUE,
  );
}

function sizeOf(occurrences: Occurrence[], columns: BreakColumns, parameter: number): BreakSize {
  const [before, after] = [0, 1].map((side) => {
    return occurrences.map(({ draw, slot }) => draw[columns.level(slot + side, parameter)]);
  });
  return {
    before: marginal(before).q50,
    after: marginal(after).q50,
    difference: marginal(after.map((level, i) => level - before[i])),
  };
}

/** Probabilities by position in the series: entry i is for a regime that starts at value i. */
export interface BreakProbabilities {
  /** That any parameter breaks. */
  any: Float64Array;
  parameters: { name: string; probability: Float64Array }[];
}

export function breakProbabilities({ breaks, draws, series }: BayesianFit): BreakProbabilities {
  const layout = breaks ?? { parameters: [], slots: 0 };
  const columns = new BreakColumns(layout);
  const any = new Float64Array(series.values.length);
  const counts = layout.parameters.map(() => any.slice());
  let total = 0;
  eachDraw(draws, (values, at) => {
    total++;
    for (let slot = 0; slot < columns.slots; slot++) {
      if (!columns.isBreak(values, at, slot)) continue;
      const index = values[at + columns.row(slot)] - 1;
      any[index]++;
      counts.forEach((count, j) => (count[index] += values[at + columns.changed(slot, j)]));
    }
  });
  const share = (count: Float64Array): Float64Array => count.map((times) => times / total);
  return {
    any: share(any),
    parameters: layout.parameters.map((name, j) => ({ name, probability: share(counts[j]) })),
  };
}
