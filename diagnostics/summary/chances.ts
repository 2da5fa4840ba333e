// How probable a break is: on each row, in each stretch of rows, or of late.
import { BreakColumns, type BayesianFit } from 'breakwise';
import { eachOf } from './draws.js';
import { changesAny, layoutOf, partsOf } from './layout.js';

/** Probabilities by position in the series: entry i is for a regime that starts at value i. */
export interface BreakProbabilities {
  /** That any parameter breaks. */
  any: Float64Array;
  parameters: { name: string; probability: Float64Array }[];
}

/** The probability that a new regime started within the last so many rows. */
export interface RecentBreaks {
  rows: number;
  /** In any parameter. */
  any: number;
  /** A season counts as one. */
  parameters: Record<string, number>;
}

/** For each row, the probability that a regime starts there: in any parameter, and in each. */
export function breakProbabilities(fit: BayesianFit): BreakProbabilities {
  return breakChances(fit, (row) => row - 1, partsOf(layoutOf(fit), false));
}

/** By default over a trading week, month and quarter. A model without breaks has none. */
export function recentBreaks(
  fit: BayesianFit,
  windows: readonly number[] = [5, 22, 66],
): RecentBreaks[] {
  if (!fit.breaks) return [];
  const columns = new BreakColumns(fit.breaks);
  const draws = eachOf(fit.draws);
  const parts = partsOf(fit.breaks);
  const latest = parts.map(({ members }) =>
    draws.map((draw) => {
      let slot = columns.slots - 1;
      while (slot >= 0 && !changesAny(draw, columns, slot, members)) slot--;
      return slot < 0 ? -Infinity : draw[columns.row(slot)];
    }),
  );
  const latestOfAll = latest.reduce((a, b) => a.map((row, i) => Math.max(row, b[i])));
  return windows.map((rows) => {
    const first = fit.series.values.length - rows + 1;
    const share = (starts: number[]): number =>
      starts.filter((row) => row >= first).length / starts.length;
    const each = parts.map(({ name }, j) => [name, share(latest[j])] as const);
    return { rows, any: share(latestOfAll), parameters: Object.fromEntries(each) };
  });
}

/**
 * The chance of at least one break in each stretch of rows, numbered upwards from 0. It is counted from
 * the draws, since rows' own chances would add two breaks of one draw together.
 */
export function breakChances(
  fit: BayesianFit,
  stretchOf: (row: number) => number,
  parts = partsOf(layoutOf(fit)),
): BreakProbabilities {
  const columns = new BreakColumns(layoutOf(fit));
  const draws = eachOf(fit.draws);
  const chancesOf = (members: number[]): Float64Array => {
    const times = new Float64Array(stretchOf(fit.series.values.length) + 1);
    for (const draw of draws) {
      for (let slot = 0, counted = -1; slot < columns.slots; slot++) {
        if (!changesAny(draw, columns, slot, members)) continue;
        const stretch = stretchOf(draw[columns.row(slot)]);
        if (stretch !== counted) times[stretch]++;
        counted = stretch;
      }
    }
    return times.map((count) => count / draws.length);
  };
  return {
    any: chancesOf(parts.flatMap(({ members }) => members)),
    parameters: parts.map(({ name, members }) => ({ name, probability: chancesOf(members) })),
  };
}
