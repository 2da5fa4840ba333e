// A covariance learnt in warm-up. It is estimated afresh over windows of growing length, so that
// the way in from a distant start is forgotten.
import { cholesky } from 'breakwise/numerics';

export interface Spread {
  /** The lower Cholesky factor of the latest estimate, row-major. At first, the identity. */
  factor: Float64Array;
  /** The current window: its length, and Welford's running count, mean and sums of products. */
  window: number;
  count: number;
  mean: Float64Array;
  products: Float64Array;
}

const GROWTH = 1.5;

export function initialSpread(size: number, window: number): Spread {
  const factor = new Float64Array(size * size);
  for (let i = 0; i < size; i++) factor[i * size + i] = 1;
  const products = new Float64Array(size * size);
  return { factor, window, count: 0, mean: new Float64Array(size), products };
}

/** Takes in a point. Returns true when that has ended a window and changed the factor. */
export function learnSpread(spread: Spread, point: Float64Array): boolean {
  const { mean, products } = spread;
  const size = mean.length;
  const count = ++spread.count;
  for (let i = 0; i < size; i++) {
    const weighted = (point[i] - mean[i]) * (1 - 1 / count);
    for (let j = 0; j <= i; j++) products[i * size + j] += weighted * (point[j] - mean[j]);
  }
  for (let i = 0; i < size; i++) mean[i] += (point[i] - mean[i]) / count;
  if (count < spread.window) return false;

  const factor = factorOf(products, count, size);
  if (factor) spread.factor = factor;
  spread.window = Math.ceil(spread.window * GROWTH);
  spread.count = 0;
  mean.fill(0);
  products.fill(0);
  return factor !== undefined;
}

/** Correlations are dropped while there are too few points to tell them, and later barely shrunk. */
function factorOf(products: Float64Array, count: number, size: number): Float64Array | undefined {
  const kept = count < 3 * size ? 0 : 1 - 1e-9;
  const factor = products.map((sum, at) => ((at % (size + 1) === 0 ? 1 : kept) * sum) / count);
  return cholesky(factor, size) ? factor : undefined;
}
