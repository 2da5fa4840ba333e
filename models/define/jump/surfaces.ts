// Two views of a segment's log-likelihood. The exact one sums the user's function over its rows.
// The approximate one costs the same for any length, and only ever guides proposals.
import { Expansion } from '../differences.js';
import type { LevelLikelihood } from '../level-likelihood.js';
import type { NoBreakFit } from '../no-break.js';
import type { SegmentScore } from './density.js';
import type { Regimes } from './regimes.js';

export interface Surface extends SegmentScore {
  /** Expands segment k in the active coordinates. Returns true if it is exactly quadratic. */
  expand(state: Regimes, k: number, expansion: Expansion): boolean;
}

/** Finite differences step by this share of the change in a level that one row can detect. */
const STEP = 0.05;

export class ExactSurface implements Surface {
  private readonly steps: Float64Array;
  private from = 0;
  private to = 0;
  private readonly probe = (point: Float64Array): number =>
    this.likelihood.probe(point, 0, this.from, this.to);

  constructor(
    private readonly likelihood: LevelLikelihood,
    noBreak: NoBreakFit,
  ) {
    this.steps = noBreak.scales.map((scale) => STEP * scale * Math.sqrt(noBreak.rows));
  }

  scoresOf(state: Regimes): Float64Array {
    return state.exact;
  }

  score({ levels, width, starts }: Regimes, k: number): number {
    return this.likelihood.sum(levels, k * width, starts[k], starts[k + 1]);
  }

  expand({ levels, width, starts }: Regimes, k: number, expansion: Expansion): boolean {
    this.expandRows(levels, k * width, starts[k], starts[k + 1], expansion);
    return false;
  }

  expandRows(
    levels: Float64Array,
    at: number,
    from: number,
    to: number,
    expansion: Expansion,
  ): void {
    this.from = from;
    this.to = to;
    expansion.measure(this.probe, levels, at, this.steps);
  }
}

/**
 * Every row's log-likelihood is expanded to second order around a pilot's levels at that row, and
 * the terms are kept as prefix sums. Any structure that fits the data has levels near the pilot's
 * in its long regimes, where this is then accurate. Short regimes are summed exactly.
 */
export class QuadraticSurface implements Surface {
  /** For each prefix: c, h and the lower triangle of H, in c + h′v − ½ v′Hv with v = level − origin. */
  private readonly sums: Float64Array;
  private readonly stride: number;
  private readonly offset: Float64Array;
  /** Each row's gradient at the pilot, row by row. */
  readonly scores: Float64Array;

  constructor(
    private readonly exact: ExactSurface,
    private readonly noBreak: NoBreakFit,
    readonly pilot: Pilot,
    rows: number,
  ) {
    const width = noBreak.levels.length;
    this.stride = 1 + width + (width * (width + 1)) / 2;
    this.sums = new Float64Array((rows + 1) * this.stride);
    this.scores = new Float64Array(rows * width);
    this.offset = new Float64Array(width);
    const expansion = new Expansion(width);
    for (let row = 0; row < rows; row++) {
      const at = pilotAt(pilot, row);
      exact.expandRows(pilot.levels, at, row, row + 1, expansion);
      this.setOffset(pilot.levels, at);
      this.addRow(row, expansion);
    }
  }

  scoresOf(state: Regimes): Float64Array {
    return state.approximate;
  }

  score(state: Regimes, k: number): number {
    if (state.short[k]) return this.exact.score(state, k);
    const { sums, offset } = this;
    const { width } = state;
    const from = state.starts[k] * this.stride;
    const to = state.starts[k + 1] * this.stride;
    this.setOffset(state.levels, k * width);
    let value = sums[to] - sums[from];
    for (let i = 0, at = 1 + width; i < width; i++, at++) {
      let slope = sums[to + 1 + i] - sums[from + 1 + i];
      for (let j = 0; j < i; j++, at++) slope -= (sums[to + at] - sums[from + at]) * offset[j];
      value += offset[i] * (slope - 0.5 * (sums[to + at] - sums[from + at]) * offset[i]);
    }
    return value;
  }

  expand(state: Regimes, k: number, expansion: Expansion): boolean {
    if (state.short[k]) return this.exact.expand(state, k, expansion);
    const { sums, offset } = this;
    const { width } = state;
    const from = state.starts[k] * this.stride;
    const to = state.starts[k + 1] * this.stride;
    expansion.value = this.score(state, k);
    for (let a = 0; a < expansion.count; a++) {
      const i = expansion.active[a];
      let slope = sums[to + 1 + i] - sums[from + 1 + i];
      for (let j = 0; j < width; j++) {
        const at = 1 + width + (j < i ? (i * (i + 1)) / 2 + j : (j * (j + 1)) / 2 + i);
        const curvature = sums[to + at] - sums[from + at];
        expansion.curvature[i * width + j] = curvature;
        slope -= curvature * offset[j];
      }
      expansion.gradient[i] = slope;
    }
    return true;
  }

  private setOffset(levels: Float64Array, at: number): void {
    for (let j = 0; j < this.offset.length; j++)
      this.offset[j] = levels[at + j] - this.noBreak.levels[j];
  }

  /** Moves a row's expansion from the pilot to the origin. One that is not finite counts as flat. */
  private addRow(row: number, { value, gradient, curvature, size }: Expansion): void {
    const { sums, stride, offset } = this;
    const to = (row + 1) * stride;
    sums.copyWithin(to, to - stride, to);

    if (!curvature.every(Number.isFinite)) return;
    sums[to] += value;
    for (let i = 0, at = to + 1 + size; i < size; i++) {
      let pull = 0;
      for (let j = 0; j < size; j++) pull += curvature[i * size + j] * offset[j];
      for (let j = 0; j <= i; j++) sums[at++] += curvature[i * size + j];
      sums[to] -= offset[i] * (gradient[i] + 0.5 * pull);
      sums[to + 1 + i] += gradient[i] + pull;
      this.scores[row * size + i] = gradient[i];
    }
  }
}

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
