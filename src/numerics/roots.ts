/** The x in [lower, upper] at which an increasing function reaches `level`. Bounds may be infinite. */
export function invertIncreasing(
  f: (x: number) => number,
  level: number,
  lower = -Infinity,
  upper = Infinity,
): number {
  let low = lower;
  let high = upper;
  if (low === -Infinity) {
    low = Math.min(-1, 2 * high, high - 1);
    while (f(low) > level && low > -Number.MAX_VALUE / 4) low *= 4;
  }
  if (high === Infinity) {
    high = Math.max(1, 2 * low, low + 1);
    while (f(high) < level && high < Number.MAX_VALUE / 4) high *= 4;
  }
  for (;;) {
    const middle = low / 2 + high / 2;
    if (!(middle > low && middle < high) || high - low < 1e-15 * Math.abs(middle)) return middle;
    const value = f(middle);
    if (value === level) return middle;
    if (value < level) low = middle;
    else high = middle;
  }
}
