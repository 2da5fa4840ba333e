import type { Random } from 'breakwise';
import { average } from 'breakwise/numerics';

/**
 * The circular block bootstrap of each column's mean, less the mean itself. All columns share the
 * blocks, which keeps their dependence, and running sums make a block cost the same at any length.
 */
export function resampledMeans(
  columns: readonly ArrayLike<number>[],
  { blockLength, resamples }: { blockLength: number; resamples: number },
  random: Random,
): Float64Array[] {
  const rows = columns[0].length;
  const sums = columns.map((column) => {
    const centre = average(column);
    const running = new Float64Array(rows + blockLength);
    for (let t = 1; t < running.length; t++) {
      running[t] = running[t - 1] + (column[(t - 1) % rows] - centre) / rows;
    }
    return running;
  });
  const means = columns.map(() => new Float64Array(resamples));
  for (let b = 0; b < resamples; b++) {
    for (let left = rows; left > 0; left -= blockLength) {
      const start = random.integer(rows);
      const end = start + Math.min(blockLength, left);
      for (let j = 0; j < sums.length; j++) means[j][b] += sums[j][end] - sums[j][start];
    }
  }
  return means;
}
