// Pareto-smoothed importance sampling (Vehtari, Simpson, Gelman, Yao and Gabry 2024).
import { logSumExp } from 'breakwise/numerics';

const SHORTEST_TAIL = 5;

/**
 * Replaces the largest of some ascending log weights by the quantiles of a generalised Pareto fitted
 * to them, never above the largest. Returns its shape k, or null if no tail can be fitted.
 */
export function smoothTail(logWeights: Float64Array, efficiency: number): number | null {
  const size = logWeights.length;
  const length = Math.ceil(Math.min(0.2 * size, 3 * Math.sqrt(size / efficiency)));
  const tail = logWeights.subarray(size - length);
  const largest = logWeights[size - 1];
  if (length < SHORTEST_TAIL || tail[0] === largest) return null;
  const cutoff = Math.exp(logWeights[size - length - 1] - largest);
  const { shape, scale } = fitPareto(tail.map((weight) => Math.exp(weight - largest) - cutoff));
  if (!Number.isFinite(shape)) return null;
  for (let i = 0; i < length; i++) {
    const excess = (scale * Math.expm1(-shape * Math.log1p(-(i + 0.5) / length))) / shape;
    tail[i] = largest + Math.min(0, Math.log(cutoff + excess));
  }
  return shape;
}

/**
 * Zhang and Stephens (2009): the posterior mean of θ = −shape / scale on a grid, under the profile
 * likelihood. The shape is then drawn towards 1/2 with the weight of ten values.
 */
function fitPareto(ascending: Float64Array): { shape: number; scale: number } {
  const size = ascending.length;
  const shapeAt = (theta: number): number => {
    let total = 0;
    for (let i = 0; i < size; i++) total += Math.log1p(-theta * ascending[i]);
    return total / size;
  };
  const points = 30 + Math.floor(Math.sqrt(size));
  const quartile = ascending[Math.round(size / 4) - 1];
  const grid = Array.from({ length: points }, (_, j) => {
    return 1 / ascending[size - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile);
  });
  const profile = grid.map((theta) => {
    const shape = shapeAt(theta);
    return size * (Math.log(-theta / shape) - shape - 1);
  });
  const total = logSumExp(profile);
  const theta = grid.reduce((mean, point, j) => mean + point * Math.exp(profile[j] - total), 0);
  const shape = shapeAt(theta);
  return { shape: (size * shape + 5) / (size + 10), scale: -shape / theta };
}
