import { checkInteger, checkNumber, checkOptions, InputError, limits, toSeries } from 'breakwise';
import type { SeriesLike } from 'breakwise';
import { average, bestPartitions, type SegmentCosts } from 'breakwise/numerics';
import { squaresOf } from '../statistics.js';
import { regimesBetween, type VarianceRegimes } from './regimes.js';
import { deviationsOf, indexOfLargest, NotApplicableError } from './result.js';

/** The options of `segmentVariance`. */
export interface SegmentationOptions {
  /** Exactly this many breaks. Without it, the penalty chooses. */
  breaks?: number;
  /** Default: 7. */
  maxBreaks?: number;
  /** The fewest rows in a regime. Default: 20. */
  minLength?: number;
  /** What a break must add to twice the log-likelihood. Default: 3 log n. */
  penalty?: number;
}

export const SEGMENTATION_OPTIONS = ['breaks', 'maxBreaks', 'minLength', 'penalty'] as const;

/** The regimes of variance with the highest Gaussian likelihood, about one mean. */
export function segmentVariance(
  values: SeriesLike,
  options: SegmentationOptions = {},
): VarianceRegimes {
  const series = toSeries(values);
  const n = series.values.length;
  checkOptions('segmentVariance', options, SEGMENTATION_OPTIONS);
  const { breaks, maxBreaks, minLength = 20, penalty = 3 * Math.log(Math.max(1, n)) } = options;
  if (breaks !== undefined && (maxBreaks ?? options.penalty) !== undefined) {
    throw new InputError('Give either a number of breaks, or their limit and penalty.');
  }
  const most = breaks ?? maxBreaks ?? 7;
  checkInteger('The number of breaks', most, { min: 0, max: limits.breaks });
  checkInteger('minLength', minLength, { min: 2 });
  checkNumber('penalty', penalty, { min: 0 });
  if (n > limits.quadraticRows) {
    throw new NotApplicableError(
      `Optimal segmentation takes at most ${limits.quadraticRows} rows. Use a shorter stretch.`,
    );
  }
  const squares = squaresOf(deviationsOf('segmentation', series, ((breaks ?? 1) + 1) * minLength));
  const { best } = bestPartitions(logVariances(squares), { rows: n, most, minLength });
  const count = breaks ?? indexOfLargest(best.map(({ cost }, k) => -cost - penalty * k));
  const atCeiling = breaks === undefined && count === most && most > 0;
  const warnings = atCeiling
    ? [`Segmentation used all ${most} variance breaks that it was allowed. There may be more.`]
    : [];
  return { regimes: regimesBetween(best[count].breaks, squares, series), warnings };
}

/** A segment costs its length times the log of its mean square. */
function logVariances(squares: Float64Array): SegmentCosts {
  // A run of values at the mean would otherwise be infinitely likely.
  const floor = 1e-20 * average(squares);
  return (anchor, limit, out) => {
    const step = Math.sign(limit - anchor);
    for (let at = anchor, length = 1, total = 0; at !== limit; at += step, length++) {
      total += squares[step > 0 ? at : at - 1];
      out[at + step] = length * Math.log(total / length + floor);
    }
  };
}
