import type { Expansion } from '../differences.js';
import type { LevelLikelihood } from '../level-likelihood.js';
import type { NoBreakFit } from '../no-break.js';
import type { SegmentScore } from './density.js';
import type { Regimes } from './regimes.js';

/** A view of a segment's log-likelihood. */
export interface Surface extends SegmentScore {
  /** Expands segment k in the active coordinates. Returns true if it is exactly quadratic. */
  expand(state: Regimes, k: number, expansion: Expansion): boolean;
}

/**
 * Finite differences step by these shares of the change in a level that one row can detect. Nearly
 * collinear regressors need the fine step, and a likelihood with kinks needs the wide one.
 */
const FINE_STEP = 0.003;
const WIDE_STEP = 0.1;
/** About how many rows are looked at for kinks. */
const ROWS_INSPECTED = 200;

/** The user's function, summed over the rows. */
export class ExactSurface implements Surface {
  private readonly steps: Float64Array;
  private readonly point: Float64Array;
  private from = 0;
  private to = 0;
  private readonly probe = (point: Float64Array): number =>
    this.likelihood.probe(point, 0, this.from, this.to);

  constructor(
    private readonly likelihood: LevelLikelihood,
    noBreak: NoBreakFit,
  ) {
    this.point = new Float64Array(noBreak.levels.length);
    this.steps = noBreak.detectable.map((detectable, j) => {
      const [fine, wide] = [FINE_STEP * detectable, WIDE_STEP * detectable];
      return isSmooth(this, noBreak, j, fine, wide) ? fine : wide;
    });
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

  /** One row's log-likelihood, with level j of the regime at `levels[at]` shifted. */
  shifted(levels: Float64Array, at: number, j: number, by: number, row: number): number {
    const { point } = this;
    for (let i = 0; i < point.length; i++) point[i] = levels[at + i];
    point[j] += by;
    return this.likelihood.probe(point, 0, row, row + 1);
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

/** Whether rows bend alike in parameter j over a fine step and over a wide one. */
function isSmooth(
  surface: ExactSurface,
  { levels, rows }: NoBreakFit,
  j: number,
  fine: number,
  wide: number,
): boolean {
  const bend = (row: number, step: number): number => {
    const at = (by: number): number => surface.shifted(levels, 0, j, by, row);
    return (at(step) + at(-step) - 2 * at(0)) / step ** 2;
  };
  let size = 0;
  let gap = 0;
  for (let row = 0; row < rows; row += Math.ceil(rows / ROWS_INSPECTED)) {
    const overWide = bend(row, wide);
    size += Math.abs(overWide);
    gap += Math.abs(overWide - bend(row, fine));
  }
  // A wide step that leaves the likelihood's support gives NaN, and is no use either.
  return !(gap > size / 2);
}
