/** The plain sum, from first to last. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The mean, with a second pass that recovers the digits that summing lost. */
export function average(values: ArrayLike<number>): number {
  const rough = sum(values) / values.length;
  if (!Number.isFinite(rough)) return rough;
  let error = 0;
  for (let i = 0; i < values.length; i++) error += values[i] - rough;
  return rough + error / values.length;
}

/** The sample variance, with divisor n − 1. */
export function variance(values: ArrayLike<number>): number {
  const centre = average(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return squares / (values.length - 1);
}

/** An ascending copy. */
export function sorted(values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values).sort();
}

/** A quantile of ascending values by linear interpolation, R's default (type 7). */
export function quantileOfSorted(ascending: ArrayLike<number>, p: number): number {
  const position = (ascending.length - 1) * p;
  const low = ascending[Math.floor(position)];
  const high = ascending[Math.ceil(position)];
  const share = position - Math.floor(position);
  return low === high ? low : (1 - share) * low + share * high;
}

/** How many of some ascending values are less than `value`. @plumbing */
export function countBelow(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** log Σ exp of the first `count` values, without overflow. */
export function logSumExp(values: ArrayLike<number>, count = values.length): number {
  let largest = -Infinity;
  for (let i = 0; i < count; i++) largest = Math.max(largest, values[i]);
  if (!Number.isFinite(largest)) return largest;
  let total = 0;
  for (let i = 0; i < count; i++) total += Math.exp(values[i] - largest);
  return largest + Math.log(total);
}

/** log(eᵃ + eᵇ), without overflow. */
export function logAddExp(a: number, b: number): number {
  const largest = Math.max(a, b);
  return Number.isFinite(largest) ? largest + Math.log1p(Math.exp(-Math.abs(a - b))) : largest;
}

/** The log of the mean of the values' exponentials. @plumbing */
export function logMeanExp(values: ArrayLike<number>): number {
  return logSumExp(values) - Math.log(values.length);
}
