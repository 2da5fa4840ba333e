// A covariance learnt in warm-up. It is estimated afresh over windows of growing length, so that
// the way in from a distant start is forgotten.
import { cholesky, diagonalMatrix } from 'breakwise/numerics';

/** Welford's running count, mean and sums of products, the last in a lower triangle. */
export interface Moments {
  count: number;
  mean: Float64Array;
  products: Float64Array;
}

/** With the moments of the current window. */
export interface Spread extends Moments {
  /** The lower Cholesky factor of the latest estimate, row-major. At first, the identity. */
  factor: Float64Array;
  /** The current window's length. */
  window: number;
}

const GROWTH = 1.5;

export function initialSpread(size: number, window: number): Spread {
  return { factor: diagonalMatrix(new Float64Array(size).fill(1)), window, ...noMoments(size) };
}

export function noMoments(size: number): Moments {
  return { count: 0, mean: new Float64Array(size), products: new Float64Array(size * size) };
}

export function addPoint(moments: Moments, point: Float64Array): void {
  const { mean, products } = moments;
  const size = mean.length;
  const count = ++moments.count;
  for (let i = 0; i < size; i++) {
    const weighted = (point[i] - mean[i]) * (1 - 1 / count);
    for (let j = 0; j <= i; j++) products[i * size + j] += weighted * (point[j] - mean[j]);
  }
  for (let i = 0; i < size; i++) mean[i] += (point[i] - mean[i]) / count;
}

/** Takes in a point. Returns true when that has ended a window and changed the factor. */
export function learnSpread(spread: Spread, point: Float64Array): boolean {
  addPoint(spread, point);
  const { count, mean, products } = spread;
  if (count < spread.window) return false;

  const factor = factorOf(products, count, mean.length);
  if (factor) spread.factor = factor;
  spread.window = Math.ceil(spread.window * GROWTH);
  Object.assign(spread, noMoments(mean.length));
  return factor !== undefined;
}

/** Correlations are dropped while there are too few points to tell them, and later barely shrunk. */
function factorOf(products: Float64Array, count: number, size: number): Float64Array | undefined {
  const kept = count < 3 * size ? 0 : 1 - 1e-9;
  const factor = products.map((sum, at) => ((at % (size + 1) === 0 ? 1 : kept) * sum) / count);
  return cholesky(factor, size) ? factor : undefined;
}
