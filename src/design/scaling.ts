import { average, sum, variance } from '../numerics/index.js';
import type { Series } from '../series/index.js';
import { checkVaries, type Design } from './design.js';
import type { Mean } from './mean.js';

/**
 * The affine map between the user's units and those in which priors apply. In the user's units a
 * regression reads y = intercept + Σ βⱼ (xⱼ − centres[j]), so the intercept is the level of y
 * when every regressor is at its centre.
 * @plumbing
 */
export interface Scaling {
  centre: number;
  scale: number;
  /** One for each coefficient; the intercept's are 0 and 1. */
  centres: number[];
  scales: number[];
}

/** The scaling that changes nothing. @plumbing */
export function identityScaling({ names }: Design): Scaling {
  return { centre: 0, scale: 1, centres: names.map(() => 0), scales: names.map(() => 1) };
}

/**
 * Standardises by the first `rows` rows of the design. Lags of the series share its mean and
 * standard deviation; a group's contrasts are left as they are; every other regressor has its own.
 * @plumbing
 */
export function standardScaling(mean: Mean, series: Series, design: Design, rows: number): Scaling {
  const values = series.values.subarray(0, design.lags + rows);
  checkVaries(values);
  const centre = average(values);
  const scale = Math.sqrt(variance(values));
  const scaling = { centre, scale, centres: [0], scales: [1] };
  const width = design.names.length;
  mean.terms.forEach(({ weights, group }, j) => {
    if (weights) {
      scaling.centres.push(centre * sum(weights));
      scaling.scales.push(scale);
    } else if (group !== undefined) {
      scaling.centres.push(0);
      scaling.scales.push(1);
    } else {
      const column = Float64Array.from({ length: rows }, (_, i) => design.x[i * width + j + 1]);
      scaling.centres.push(average(column));
      scaling.scales.push(Math.sqrt(variance(column)) || 1);
    }
  });
  return scaling;
}

/** A copy of a design in the units in which priors apply. @plumbing */
export function applyScaling(design: Design, { centre, scale, centres, scales }: Scaling): Design {
  const width = design.names.length;
  const x = new Float64Array(design.x.length);
  for (let row = 0; row < x.length; row += width)
    for (let j = 0; j < width; j++) x[row + j] = (design.x[row + j] - centres[j]) / scales[j];
  return { ...design, x, y: design.y.map((y) => (y - centre) / scale) };
}

/** Parameter j in the user's units. The variance follows the coefficients. @plumbing */
export function toUserUnits(scaling: Scaling, j: number, value: number): number {
  const { centre, scale, scales } = scaling;
  if (j === 0) return centre + scale * value;
  return j < scales.length ? (value * scale) / scales[j] : value * scale * scale;
}

/** The inverse of `toUserUnits`. @plumbing */
export function fromUserUnits(scaling: Scaling, j: number, value: number): number {
  const { centre, scale, scales } = scaling;
  if (j === 0) return (value - centre) / scale;
  return j < scales.length ? (value * scales[j]) / scale : value / (scale * scale);
}
