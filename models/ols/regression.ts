// What `ols` and the combinations share: each ends in one set of coefficients and a variance.
import { buildDesign, lagsOf, sliceSeries } from 'breakwise';
import type { Design, Mean, Series, WindowShift } from 'breakwise';
import { LOG_TWO_PI } from 'breakwise/numerics';

export interface Regression {
  /** The intercept first. */
  coefficients: Float64Array;
  variance: number;
}

/** A design that ends with the last `rows` rows of the series, with as few others as it can have. */
export function recentDesign(mean: Mean, series: Series, rows: number): Design {
  const needed = lagsOf(mean) + Math.max(rows, mean.terms.length + 2);
  return buildDesign(mean, sliceSeries(series, Math.max(0, series.values.length - needed)));
}

/** The design of a window that has moved, with only its new rows computed. */
export function shiftedDesign(
  mean: Mean,
  series: Series,
  earlier: Design,
  shift: WindowShift,
): Design {
  if (shift.dropped >= earlier.y.length) return buildDesign(mean, series);
  const { names, lags } = earlier;
  const y = series.values.slice(lags);
  const recent = recentDesign(mean, series, shift.added).x;
  const x = new Float64Array(y.length * names.length);
  x.set(earlier.x.subarray(shift.dropped * names.length));
  x.set(recent, x.length - recent.length);
  return { names, lags, x, y };
}

/** The Gaussian log-likelihood of residuals at their own mean square, as R's `logLik` gives it. */
export function profileLogLikelihood(residuals: Float64Array): number {
  const meanSquare = residuals.reduce((total, e) => total + e * e, 0) / residuals.length;
  return -0.5 * residuals.length * (LOG_TWO_PI + Math.log(meanSquare) + 1);
}
