// Daily variances from a day's range, for those who have no intraday prices.

/** Parkinson (1980): ln(H/L)² / (4 ln 2). */
export function parkinson(bar: { high: number; low: number }): number {
  return Math.log(bar.high / bar.low) ** 2 / (4 * Math.LN2);
}

/** Garman and Klass (1980): ½ ln(H/L)² − (2 ln 2 − 1) ln(C/O)². */
export function garmanKlass(bar: {
  open: number;
  high: number;
  low: number;
  close: number;
}): number {
  const [range, change] = [Math.log(bar.high / bar.low), Math.log(bar.close / bar.open)];
  return 0.5 * range ** 2 - (2 * Math.LN2 - 1) * change ** 2;
}
