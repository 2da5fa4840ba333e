import type { Random } from 'breakwise';
import { sum } from 'breakwise/numerics';
import type { RegressionData } from '../../regression/data.js';
import type { Window } from './nodes.js';
import { scanForBreaks } from './scan.js';

/** Expected candidates spread evenly, and at most this many more where the scan points. */
const EVEN = 10;
const INFORMED = 30;
/** As rows arrive the scan is repeated this often. Rows not yet scanned get a high rate. */
const RESCAN_ROWS = 32;
const UNSCANNED_RATE = 0.25;

/** A rate for each row at which it is put forward as a break in one parameter. */
export class Candidates {
  /** The rates of rows before t, added up. Row 0 has none. */
  private readonly cumulative: Float64Array;
  private scanned = 0;

  constructor(
    private readonly data: RegressionData,
    private readonly parameter: number,
  ) {
    this.cumulative = new Float64Array(data.design.y.length + 1);
  }

  /** Sets the rates for a sample of `rows` rows. They depend on that number and those rows alone. */
  cover(rows: number): this {
    const { cumulative, data } = this;
    const scanned = rows - (Math.max(0, rows - data.noBreak.rows) % RESCAN_ROWS);
    if (scanned === this.scanned) return this;
    this.scanned = scanned;
    const scores = scanForBreaks(data, this.parameter, scanned);
    const even = Math.min(0.5, EVEN / scanned);
    const boost = Math.min(3, INFORMED / sum(scores));
    for (let t = 1; t < Math.min(cumulative.length - 1, scanned + RESCAN_ROWS); t++) {
      cumulative[t + 1] = cumulative[t] + (t < scanned ? even + boost * scores[t] : UNSCANNED_RATE);
    }
    return this;
  }

  /** The log probability that a row is among those that `next` visits. */
  logInclusion(row: number, { density }: Window): number {
    return Math.log(-Math.expm1(density * (this.cumulative[row] - this.cumulative[row + 1])));
  }

  /** The next row after `row` of a Poisson process with these rates, or the window's end. */
  next(row: number, { to, density }: Window, random: Random): number {
    return this.rowAt(this.cumulative[row + 1] + random.exponential() / density, to);
  }

  /** One row, in proportion to its rate. */
  draw(rows: number, random: Random): number {
    return this.rowAt(random.uniform() * this.cumulative[rows], rows);
  }

  /** The probability that `draw` gives a row in [from, to). */
  share(from: number, to: number, rows: number): number {
    return (this.cumulative[to] - this.cumulative[from]) / this.cumulative[rows];
  }

  private rowAt(level: number, rows: number): number {
    let low = 1;
    for (let high = rows; low < high;) {
      const middle = (low + high) >> 1;
      if (this.cumulative[middle + 1] > level) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
