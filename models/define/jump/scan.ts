// A scan for likely breaks, which steers proposals. At every row and every dyadic scale, a score
// test compares one parameter's level in the windows on either side.
import type { Random } from 'breakwise';
import type { Pilot } from './pilot.js';

/** A peak of this many nats is a likely break. Higher peaks get no more weight than it does. */
const CONVINCING = 7;
/** The share of the weight that is spread evenly, so that a break the scan misses is still found. */
const EVEN = 0.3;

/** A weight for each row and breaking parameter. */
export class Scan {
  readonly rows: number;
  /** Row by row, in the order of `breaking`. */
  readonly weights: Float64Array;
  /** The total weight of the rows before each row. */
  private readonly before: Float64Array;

  /** `scores` holds each row's gradient at the pilot, row by row. */
  constructor(scores: Float64Array, pilot: Pilot, breaking: readonly number[]) {
    const width = pilot.levels.length / pilot.starts.length;
    const rows = (this.rows = scores.length / width);
    const peaks = breaking.map((j) => peaksOf(pseudoObservations(scores, pilot, j, width)));
    const total = peaks.reduce((sum, own) => own.reduce((a, b) => a + b, sum), 0) || 1;
    this.weights = new Float64Array(rows * breaking.length);
    this.before = new Float64Array(rows + 1);
    for (let row = 0, at = 0; row < rows; row++) {
      this.before[row + 1] = this.before[row];
      for (const own of peaks) {
        this.weights[at] = EVEN / this.weights.length + ((1 - EVEN) * own[row]) / total;
        this.before[row + 1] += this.weights[at++];
      }
    }
  }

  /** The weight of the rows from `from` to `to` − 1, cut at the sample's end. */
  mass(from: number, to: number): number {
    return this.before[Math.min(to, this.rows)] - this.before[from];
  }

  /** One of those rows, in proportion to its weight. */
  draw(from: number, to: number, random: Random): number {
    const level = this.before[from] + random.uniform() * this.mass(from, to);
    let low = from;
    for (let high = Math.min(to, this.rows); high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (this.before[middle] <= level) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** Prefix sums of precisions, and of observations weighted by them. */
interface Observations {
  precision: Float64Array;
  weighted: Float64Array;
}

/** A row observes level + score / I with precision I, the mean square score in its regime. */
function pseudoObservations(
  scores: Float64Array,
  { starts, levels }: Pilot,
  j: number,
  width: number,
): Observations {
  const rows = scores.length / width;
  const precision = new Float64Array(rows + 1);
  const weighted = new Float64Array(rows + 1);
  for (let k = 0, from = 0; from < rows; from = starts[++k] ?? rows) {
    const to = Math.min(rows, starts[k + 1] ?? rows);
    let information = 0;
    for (let row = from; row < to; row++) information += scores[row * width + j] ** 2 / (to - from);
    const level = levels[k * width + j] - levels[j];
    for (let row = from; row < to; row++) {
      precision[row + 1] = precision[row] + information;
      weighted[row + 1] = weighted[row] + information * level + scores[row * width + j];
    }
  }
  return { precision, weighted };
}

/** Each convincing peak, at each scale, adds a weight of about 1 to the rows under it. */
function peaksOf({ precision, weighted }: Observations): Float64Array {
  const rows = precision.length - 1;
  const peaks = new Float64Array(rows);
  const gains = new Float64Array(rows);
  for (let scale = 1; scale < rows; scale *= 2) {
    const highest = new Float64Array(Math.ceil(rows / scale) + 2).fill(CONVINCING);
    for (let row = 1; row < rows; row++) {
      const from = Math.max(0, row - scale);
      const to = Math.min(rows, row + scale);
      const left = precision[row] - precision[from];
      const right = precision[to] - precision[row];
      const gap = (weighted[to] - weighted[row]) / right - (weighted[row] - weighted[from]) / left;
      const gain = (0.5 * gap * gap * left * right) / (left + right);
      gains[row] = Number.isFinite(gain) ? gain : 0;
      const block = 1 + Math.floor(row / scale);
      highest[block] = Math.max(highest[block], gains[row]);
    }
    for (let row = 1; row < rows; row++) {
      const block = 1 + Math.floor(row / scale);
      const peak = Math.max(highest[block - 1], highest[block], highest[block + 1]);
      peaks[row] += Math.exp(gains[row] - peak) / (1 + scale / peak);
    }
  }
  return peaks;
}
