/**
 * The state of a user's break model. It stays valid when a row arrives: the last regime takes it.
 * A break at that row is one more entry in `breaks` and one more regime in `levels`.
 */
export interface BreakPosition {
  /** The slots in use. It is below their number only while regimes are redrawn and counted. */
  count: number;
  /** For each slot in use, ascending, the row of the likelihood (from 0) that opens a regime. */
  breaks: Int32Array;
  /** Regime by regime, every parameter in the order declared, each on its prior's `lineScale`. */
  levels: Float64Array;
}

export function emptyPosition(slots: number, width: number): BreakPosition {
  return { count: 0, breaks: new Int32Array(slots), levels: new Float64Array((slots + 1) * width) };
}

/** Calls `visit` with each regime's rows [from, to) and the index of its first level. */
export function eachRegime(
  { count, breaks, levels }: BreakPosition,
  rows: number,
  visit: (from: number, to: number, at: number) => void,
): void {
  const width = levels.length / (breaks.length + 1);
  for (let k = 0, from = 0; k <= count && from < rows; from = breaks[k++]) {
    visit(from, k < count ? Math.min(rows, breaks[k]) : rows, k * width);
  }
}
