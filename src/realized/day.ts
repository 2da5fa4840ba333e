import { jumpPart, realizedMeasures, type RealizedMeasures } from './measures.js';
import { sampleReturns, type Path } from './path.js';
import type { Interval } from './settings.js';

/** One day at one sampling interval. */
export interface Sampled extends RealizedMeasures {
  /** The number of returns. */
  n: number;
  /** How many of them are exactly zero. */
  zeros: number;
}

/** All that is kept of a day once its prices are gone. */
export interface DaySummary {
  day: number;
  open: number;
  close: number;
  /** One for each interval. */
  sampled: Sampled[];
}

const AVERAGED = ['rv', 'bv', 'tv', 'qv', 'rsn', 'rsp', 'rq'] as const;

export function summarizeDay(day: number, path: Path, intervals: readonly Interval[]): DaySummary {
  return {
    day,
    open: path.prices[0],
    close: path.prices[path.prices.length - 1],
    sampled: intervals.map((interval) => sampleDay(path, interval)),
  };
}

/** The measures averaged over the interval's grids. The counts are those of the unshifted one. */
function sampleDay(path: Path, { length, grids }: Interval): Sampled {
  const returns = sampleReturns(path, length);
  const measures = realizedMeasures(returns);
  for (let grid = 1; grid < grids; grid++) {
    const shifted = realizedMeasures(sampleReturns(path, length, (grid * length) / grids));
    for (const key of AVERAGED) measures[key] += shifted[key];
  }
  for (const key of AVERAGED) measures[key] /= grids;
  measures.jump = jumpPart(measures.rv, measures.bv);
  const zeros = returns.reduce((count, r) => count + (r === 0 ? 1 : 0), 0);
  return Object.assign(measures, { n: returns.length, zeros });
}
