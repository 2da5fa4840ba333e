import type { BreakPosition } from '../break-position.js';
import type { BreakPrior } from '../break-prior.js';

/** A regime of at most this many rows is never approximated: it is cheap, and far from quadratic. */
const SHORT = 24;

/**
 * A position in the form that moves edit. Slots cut the rows into segments. A parameter's run is
 * a stretch of segments between two of its breaks: it has one free level, at its head, and then
 * only steps within the spike. So a slot can come or go without disturbing any other run.
 */
export class Regimes {
  /** Segments in use. */
  count = 1;
  /** Segment k holds rows from `starts[k]` to `starts[k + 1]` − 1. */
  readonly starts: Int32Array;
  /** The parameters whose runs have their head at each segment, as bits. None, for a spare. */
  readonly masks: Int32Array;
  /** Segment by segment: the level at a head, and otherwise the step from the segment before. */
  readonly values: Float64Array;
  /** What follows from those, after `settle`. */
  readonly levels: Float64Array;
  readonly short: Uint8Array;
  /** Each segment's log-likelihood, true and approximate, and the log prior. The kernel keeps them. */
  readonly exact: Float64Array;
  readonly approximate: Float64Array;
  logPrior = 0;
  readonly width: number;

  constructor(private readonly prior: BreakPrior) {
    const segments = prior.slots + 1;
    this.width = prior.width;
    this.starts = new Int32Array(segments + 1);
    this.masks = new Int32Array(segments);
    this.values = new Float64Array(segments * this.width);
    this.levels = new Float64Array(segments * this.width);
    this.short = new Uint8Array(segments);
    this.exact = new Float64Array(segments);
    this.approximate = new Float64Array(segments);
  }

  get rows(): number {
    return this.starts[this.count];
  }

  load(position: BreakPosition, rows: number): void {
    const { width, values, masks } = this;
    const { count, breaks, levels } = position;
    this.count = count + 1;
    for (let k = 0; k <= count; k++) {
      this.starts[k + 1] = k < count ? breaks[k] : rows;
      masks[k] = k === 0 ? 2 ** width - 1 : this.prior.maskAt(position, k - 1);
      for (let j = 0, at = k * width; j < width; j++, at++) {
        values[at] = this.isHead(k, j) ? levels[at] : levels[at] - levels[at - width];
      }
    }
    this.settle();
  }

  store(position: BreakPosition): void {
    position.count = this.count - 1;
    position.breaks.fill(0).set(this.starts.subarray(1, this.count));
    position.levels.fill(0).set(this.levels.subarray(0, this.count * this.width));
  }

  /** Takes another's rows, masks and values. */
  copy(other: Regimes): void {
    this.count = other.count;
    this.starts.set(other.starts);
    this.masks.set(other.masks);
    this.values.set(other.values);
  }

  isHead(k: number, j: number): boolean {
    return ((this.masks[k] >> j) & 1) === 1;
  }

  /** The segment that holds a row. */
  segmentOf(row: number): number {
    let k = 0;
    while (k + 1 < this.count && this.starts[k + 1] <= row) k++;
    return k;
  }

  remove(k: number): void {
    this.shift(k + 1, k);
    this.count--;
  }

  /** Opens a segment at `row`, with its values unset. Returns its number, or 0 if the row is taken. */
  insert(row: number, mask: number): number {
    const k = this.segmentOf(row) + 1;
    if (this.starts[k - 1] === row) return 0;
    this.shift(k, k + 1);
    this.count++;
    this.starts[k] = row;
    this.masks[k] = mask;
    return k;
  }

  /** Works out the levels, and which segments lie in a short regime. Spares do not end a regime. */
  settle(): void {
    const { count, width, starts, masks, values, levels } = this;
    for (let k = 0, first = 0; k < count; k++) {
      for (let j = 0, at = k * width; j < width; j++, at++) {
        levels[at] = (masks[k] >> j) & 1 ? values[at] : levels[at - width] + values[at];
      }
      if (k + 1 < count && masks[k + 1] === 0) continue;
      const short = starts[k + 1] - starts[first] <= SHORT ? 1 : 0;
      while (first <= k) this.short[first++] = short;
    }
  }

  /** Whether segment k has the rows, levels and shortness of segment i of `other`. */
  matches(k: number, other: Regimes, i: number): boolean {
    if (this.starts[k] !== other.starts[i] || this.starts[k + 1] !== other.starts[i + 1])
      return false;
    const { width } = this;
    for (let j = 0; j < width; j++) {
      if (this.levels[k * width + j] !== other.levels[i * width + j]) return false;
    }
    return this.short[k] === other.short[i];
  }

  private shift(from: number, to: number): void {
    const { count, width } = this;
    this.starts.copyWithin(to, from, count + 1);
    this.masks.copyWithin(to, from, count);
    this.values.copyWithin(to * width, from * width, count * width);
  }
}
