// A plot holds a few points a pixel however long the series is, and loses no extreme.

export type Point = [x: number, y: number];
export type Span = [x: number, low: number, high: number];

/** The x of the value at an index. */
export type Position = (index: number) => number;

/** Cuts `length` indices into at most `most` stretches [from, to) of nearly equal length. */
export function stretches(length: number, most: number): [from: number, to: number][] {
  const count = Math.min(length, Math.floor(most));
  const edge = (k: number): number => Math.floor((k * length) / count);
  return Array.from({ length: count }, (_, k) => [edge(k), edge(k + 1)]);
}

/** The two ends, and the lowest and the highest value of each stretch in their order. */
export function thinLine(values: ArrayLike<number>, x: Position, most: number): Point[] {
  const extremes = stretches(values.length, most).flatMap(([from, to]) => {
    const [low, high] = extremesOf(values, from, to);
    return low < high ? [low, high] : [high, low];
  });
  const kept = [...new Set([0, ...extremes, values.length - 1])];
  return withoutFlats(kept.map((i): Point => [x(i), values[i]]));
}

/** A band that covers the whole of the one between `lower` and `upper`. */
export function thinBand(
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
  x: Position,
  most: number,
): Span[] {
  const spans = stretches(lower.length, most).map(([from, to]): Span => {
    const at = from === 0 ? 0 : to === lower.length ? to - 1 : (from + to - 1) >> 1;
    return [x(at), lower[extremesOf(lower, from, to)[0]], upper[extremesOf(upper, from, to)[1]]];
  });
  return withoutFlats(spans);
}

/** The channels of an area drawn from spans. */
export const SPAN = { x: '0', y1: '1', y2: '2' };

function extremesOf(values: ArrayLike<number>, from: number, to: number): [number, number] {
  let [low, high] = [from, from];
  for (let i = from + 1; i < to; i++) {
    if (values[i] < values[low]) low = i;
    if (values[i] > values[high]) high = i;
  }
  return [low, high];
}

function withoutFlats<Row extends number[]>(rows: Row[]): Row[] {
  const isLevel = (a: Row, b?: Row): boolean => a.every((value, j) => j === 0 || value === b?.[j]);
  return rows.filter((row, i) => !isLevel(row, rows[i - 1]) || !isLevel(row, rows[i + 1]));
}
