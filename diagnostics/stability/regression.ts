import { buildDesign, checkedLeastSquares, InputError, toSeries } from 'breakwise';
import type { Mean, SeriesLike } from 'breakwise';

/**
 * Least squares on the whole sample: the null hypothesis of every test of stability. A part of the
 * sample is regressed with these residuals for its response. That leaves its own residuals as they
 * are, and makes its coefficients the change from the whole's.
 */
export function regress(mean: Mean, data: SeriesLike) {
  if (!Array.isArray(mean?.terms)) {
    throw new InputError('The first argument must be a mean, such as har() or constant().');
  }
  const series = toSeries(data);
  const design = buildDesign(mean, series);
  const { residuals, residualSquares } = checkedLeastSquares(design);
  const { names, lags, x } = design;
  const sigma = Math.sqrt(residualSquares / (residuals.length - names.length));
  return { series, names, lags, x, residuals, residualSquares, sigma };
}
