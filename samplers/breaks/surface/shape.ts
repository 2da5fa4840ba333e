// The shape of the likelihood in each parameter. Near a level, a log-likelihood with gradient g and
// curvature h is taken to be the curve
//
//     g d − h (e^(κd) − 1 − κd) / κ²,
//
// which is a parabola for a skew κ of 0. It is exact for a Gaussian's mean (κ = 0), log variance (−1)
// and log deviation (−2), and for a Poisson's log rate (1).
import type { BreakLikelihood, BreakProblem, Path } from '../contract.js';
import { fitNoBreak, flatPath, type NoBreakFit } from './no-break.js';
import { quickLog } from './quick-log.js';

export interface Shape extends NoBreakFit {
  /** κ. Only a parameter on the log scale has one. */
  skews: Float64Array;
  /** Of finite differences. */
  steps: Float64Array;
}

/**
 * Finite differences step by these shares of the change in a level that one row can detect. Nearly
 * collinear regressors need the fine step, and a likelihood with kinks needs the wide one.
 */
const FINE_STEP = 0.003;
const WIDE_STEP = 0.1;
/** The skew is read from the curvatures this far on either side of the mode. */
const SKEW_SPAN = 0.3;
/** A curve that peaks nowhere, as for counts that are all 0, is given this gamma shape. */
const LEAST_SHAPE = 0.2;

export function measureShape({ parameters, likelihood }: BreakProblem, rows: number): Shape {
  const priors = parameters.map(({ prior }) => prior);
  const noBreak = fitNoBreak(priors, likelihood, rows);
  const path = flatPath(noBreak.levels, rows);
  const bend = (j: number, shift: number): number => {
    const at = (by: number): number => shifted(likelihood, path, [j, shift + by], 0, rows);
    return 2 * at(0) - at(WIDE_STEP) - at(-WIDE_STEP);
  };
  const skews = noBreak.levels.map((_, j) => {
    if (priors[j].scale.kind !== 'log') return 0;
    const [below, above] = [bend(j, -SKEW_SPAN), bend(j, SKEW_SPAN)];
    const skew = Math.log(above / below) / (2 * SKEW_SPAN);
    // A level that is a small share of a state, as a GARCH's is, bends more as it grows, but not for long.
    if (likelihood.carriesState && skew > 0) return 0;
    return below > 0 && Math.abs(skew) > 0.05 && Math.abs(skew) < 3 ? skew : 0;
  });
  const steps = noBreak.detectable.map((detectable, j) => {
    const [fine, wide] = [FINE_STEP * detectable, WIDE_STEP * detectable];
    return likelihood.surface || isSmooth(likelihood, path, j, fine, wide) ? fine : wide;
  });
  return { ...noBreak, skews, steps };
}

/** Where the curve peaks: its curvature there over h, which is e^(κd). */
export function peakRatio(gradient: number, curvature: number, skew: number): number {
  return Math.max(LEAST_SHAPE * skew * skew, curvature + skew * gradient) / curvature;
}

/** The curve's height at its peak. */
export function peakHeight(gradient: number, curvature: number, skew: number): number {
  if (skew === 0) return (0.5 * gradient * gradient) / curvature;
  const ratio = peakRatio(gradient, curvature, skew);
  return (curvature * (ratio * quickLog(ratio) - ratio + 1)) / (skew * skew);
}

/** The log-likelihood with one or two parameters moved in every segment: `[j, by]` or `[i, by, j, by]`. */
export function shifted(
  likelihood: BreakLikelihood,
  { count, starts, levels }: Path,
  shifts: readonly number[],
  from: number,
  to: number,
  each?: Float64Array,
): number {
  const moved = levels.slice();
  for (let i = 0; i < shifts.length; i += 2) {
    for (let at = shifts[i]; at < moved.length; at += moved.length / count)
      moved[at] += shifts[i + 1];
  }
  return likelihood.logLikelihood({ count, starts, levels: moved }, from, to, each);
}

/** Each row's derivatives along a path whose `levels` hold its segments and no more. */
export class RowSlopes {
  readonly values: Float64Array;
  readonly gradients: Float64Array;
  readonly curvatures: Float64Array;
  private path?: Path;
  private from = 0;

  constructor(
    private readonly likelihood: BreakLikelihood,
    rows: number,
  ) {
    this.values = new Float64Array(rows);
    this.gradients = new Float64Array(rows);
    this.curvatures = new Float64Array(rows);
  }

  /** Sets the values of the rows from `from` to the path's end. */
  along(path: Path, from = 0): this {
    [this.path, this.from] = [path, from];
    this.likelihood.logLikelihood(path, from, path.starts[path.count], this.values);
    return this;
  }

  /** Sets the first and second central differences over a step. A row where they are not finite is flat. */
  differ(shifts: readonly number[], step = 1): this {
    const { likelihood, path, from, values, gradients: up, curvatures: down } = this;
    if (!path) return this;
    const to = path.starts[path.count];
    const back = shifts.map((entry, i) => (i % 2 ? -entry : entry));
    shifted(likelihood, path, shifts, from, to, up);
    shifted(likelihood, path, back, from, to, down);
    for (let row = from; row < to; row++) {
      const bend = (2 * values[row] - up[row] - down[row]) / (step * step);
      up[row] = Number.isFinite(bend) ? (up[row] - down[row]) / (2 * step) : 0;
      down[row] = Number.isFinite(bend) ? bend : 0;
    }
    return this;
  }
}

/** Whether rows bend alike in parameter j over a fine step and over a wide one. */
function isSmooth(
  likelihood: BreakLikelihood,
  path: Path,
  j: number,
  fine: number,
  wide: number,
): boolean {
  const slopes = new RowSlopes(likelihood, path.starts[1]).along(path);
  const overFine = slopes.differ([j, fine], fine).curvatures.slice();
  let size = 0;
  let gap = 0;
  slopes.differ([j, wide], wide).curvatures.forEach((overWide, row) => {
    size += Math.abs(overWide);
    gap += Math.abs(overWide - overFine[row]);
  });
  // A wide step that leaves the likelihood's support is no use either.
  return size === 0 || gap <= size / 2;
}
