import type { Regimes } from './regimes.js';

/** Levels near which the chain is expected to stay, as a step function of the row. */
export interface Pilot {
  starts: number[];
  levels: Float64Array;
}

/** The index in `pilot.levels` of the levels at a row. */
export function pilotAt({ starts, levels }: Pilot, row: number): number {
  let k = 0;
  while (k + 1 < starts.length && starts[k + 1] <= row) k++;
  return k * (levels.length / starts.length);
}

/** A state's long regimes, each stretched over any short ones that follow. */
export function pilotFrom({ count, starts, short, levels, width }: Regimes): Pilot | undefined {
  const long = Array.from({ length: count }, (_, k) => k).filter((k) => !short[k]);
  if (long.length === 0) return undefined;
  return {
    starts: long.map((k) => starts[k]),
    levels: Float64Array.from(
      long.flatMap((k) => [...levels.subarray(k * width, (k + 1) * width)]),
    ),
  };
}
