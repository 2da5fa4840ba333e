import { Random } from 'breakwise';

/** Stationary AR(1) chains with unit variance, each draw passed through `shape(x, chain, i)`. */
export function arChains({ count = 4, length = 500, rho = 0, seed = 1, shape = (x) => x } = {}) {
  return Array.from({ length: count }, (_, chain) => {
    const random = new Random(seed, chain);
    let x = random.normal();
    return Float64Array.from({ length }, (_, i) => {
      x = rho * x + Math.sqrt(1 - rho * rho) * random.normal();
      return shape(x, chain, i);
    });
  });
}
