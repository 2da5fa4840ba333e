import { Expansion } from '../differences.js';
import type { NoBreakFit } from '../no-break.js';
import { pilotAt, type Pilot } from './pilot.js';
import type { Regimes } from './regimes.js';
import type { ExactSurface, Surface } from './surface.js';

/** Third and fourth differences step by this share of the change that one row can detect. */
const HIGH_STEP = 0.2;

/**
 * Every row's log-likelihood is expanded to second order around a pilot's levels at that row, and
 * the terms are kept as prefix sums. Any structure that fits the data has levels near the pilot's
 * in its long regimes, where this is then accurate. A log-likelihood is skewed in a logged rate or
 * variance, so those get cubic and quartic terms too. Short regimes are summed exactly.
 */
export class RoughSurface implements Surface {
  /**
   * For each prefix: c, h, the lower triangle of H, and each logged level's a and b, in
   * c + h′v − ½ v′Hv + Σ (a v³ + b v⁴), where v is the level less its value without breaks.
   */
  private readonly sums: Float64Array;
  private readonly stride: number;
  /** Where the first a lies within a prefix. */
  private readonly higher: number;
  private readonly offset: Float64Array;
  /** Each row's gradient at the pilot, row by row. */
  readonly scores: Float64Array;

  constructor(
    private readonly exact: ExactSurface,
    private readonly noBreak: NoBreakFit,
    readonly pilot: Pilot,
    rows: number,
    private readonly logged: readonly number[],
  ) {
    const width = noBreak.levels.length;
    this.higher = 1 + width + (width * (width + 1)) / 2;
    this.stride = this.higher + 2 * logged.length;
    this.sums = new Float64Array((rows + 1) * this.stride);
    this.scores = new Float64Array(rows * width);
    this.offset = new Float64Array(width);
    const expansion = new Expansion(width);
    for (let row = 0; row < rows; row++) {
      const at = pilotAt(pilot, row);
      exact.expandRows(pilot.levels, at, row, row + 1, expansion);
      this.setOffset(pilot.levels, at);
      this.addRow(row, expansion);
      for (let i = 0; i < logged.length; i++) this.addHigherTerms(row, at, i, expansion.value);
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
    for (let i = 0, at = this.higher; i < this.logged.length; i++, at += 2) {
      const v = offset[this.logged[i]];
      value +=
        v *
        v *
        v *
        (sums[to + at] - sums[from + at] + v * (sums[to + at + 1] - sums[from + at + 1]));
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
    let isQuadratic = true;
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
      const rank = this.logged.indexOf(i);
      if (rank < 0) continue;
      const at = this.higher + 2 * rank;
      const cubic = offset[i] * (sums[to + at] - sums[from + at]);
      const quartic = offset[i] * offset[i] * (sums[to + at + 1] - sums[from + at + 1]);
      expansion.gradient[i] += offset[i] * (3 * cubic + 4 * quartic);
      expansion.curvature[i * width + i] -= 6 * cubic + 12 * quartic;
      isQuadratic = false;
    }
    return isQuadratic;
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

  /** Adds a (v − p)³ + b (v − p)⁴ for the ith logged level, p being the pilot's, in powers of v. */
  private addHigherTerms(row: number, at: number, i: number, centre: number): void {
    const { sums, exact, noBreak } = this;
    const { levels } = this.pilot;
    const j = this.logged[i];
    const step = HIGH_STEP * noBreak.detectable[j];
    const up = exact.shifted(levels, at, j, step, row);
    const down = exact.shifted(levels, at, j, -step, row);
    const farUp = exact.shifted(levels, at, j, 2 * step, row);
    const farDown = exact.shifted(levels, at, j, -2 * step, row);
    const a = (farUp - farDown - 2 * (up - down)) / (12 * step ** 3);
    const b = (farUp + farDown - 4 * (up + down) + 6 * centre) / (24 * step ** 4);
    if (!Number.isFinite(a + b)) return;
    const p = this.offset[j];
    const to = (row + 1) * this.stride;
    sums[to] += p * p * p * (b * p - a);
    sums[to + 1 + j] += p * p * (3 * a - 4 * b * p);
    sums[to + 1 + this.offset.length + (j * (j + 3)) / 2] += p * (6 * a - 12 * b * p);
    sums[to + this.higher + 2 * i] += a - 4 * b * p;
    sums[to + this.higher + 2 * i + 1] += b;
  }
}
