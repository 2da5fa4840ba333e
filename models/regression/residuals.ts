import { fromUserUnits, type BreakColumns, type Residuals } from 'breakwise';
import { normalQuantile, studentTCdf } from 'breakwise/numerics';
import type { RegressionData } from './data.js';
import { residual } from './likelihood.js';
import type { Opening } from './opening.js';

/** A draw's errors as normal scores. Under Student errors, `df` follows the layout's columns. */
export function regressionResiduals(
  data: RegressionData,
  columns: BreakColumns,
  draw: Float64Array,
  opening?: Opening,
): Residuals {
  const { scaling, width } = data;
  const { y, lags } = data.design;
  const scores = new Float64Array(y.length);
  for (let k = 0, i = 0; k <= columns.slots; k++) {
    const level = Float64Array.from({ length: width + 1 }, (_, j) => {
      return fromUserUnits(scaling, j, draw[columns.level(k, j)]);
    });
    const sd = Math.sqrt(level[width]);
    const end = k < columns.slots ? draw[columns.row(k)] - 1 - lags : y.length;
    for (const first = k > 0 ? i : -1; i < end; i++) {
      const error = residual(data, level, 0, i);
      scores[i] = opening && i === first ? opening.score(error, level[width]) : error / sd;
    }
  }
  if (draw.length === columns.width) return { scores };
  const df = draw[columns.width];
  const stretch = Math.sqrt(df / (df - 2));
  // The lower tail keeps its digits far out, where the upper one rounds to 1.
  const score = (z: number): number =>
    -Math.sign(z) * normalQuantile(studentTCdf(-Math.abs(z) * stretch, df));
  return { scores: scores.map(score) };
}
