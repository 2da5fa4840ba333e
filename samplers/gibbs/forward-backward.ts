import { InputError, type Kernel, type Random, type Staying } from 'breakwise';
import { decay } from '../decay.js';
import { conditional } from './sweep.js';

/** Regimes that follow one another and never return, as in Chib (1998). */
export interface Regimes<Position> {
  /** The Beta prior of each regime's staying probability. A `Durations` is one. */
  staying: Staying;
  /**
   * The position's own array of the rows at which the second and later regimes start: ascending,
   * from 1 to rows − 1. It is overwritten.
   */
  breaks(position: Position): Int32Array;
  /** Sets `out[t]` to row t's log-likelihood under a regime's parameters, for from ≤ t < to. */
  logLikelihoods(
    position: Position,
    regime: number,
    from: number,
    to: number,
    out: Float64Array,
  ): void;
}

/**
 * Redraws all break rows jointly, given the regimes' parameters, by forward filtering and backward
 * sampling. The staying probabilities are drawn first and then dropped, so the rows' prior is that
 * of `durations`, with every break inside the sample.
 */
export function forwardBackward<Position>(regimes: Regimes<Position>): Kernel<Position, null> {
  const filter = new RegimeFilter(regimes);
  return conditional((position, random, { rows, exponent }) => {
    const breaks = regimes.breaks(position);
    if (breaks.length === 0) return;
    filter.forward(position, filter.drawStaying(breaks, random), rows, exponent);
    filter.backward(breaks, rows, random);
  });
}

/** Two terms further apart than this, in logs, add up to the larger. */
const NEGLIGIBLE = 40;
const LARGEST_FACTOR = 1000;

/**
 * The two passes of `forwardBackward`. The probability of the rows up to t, with row t in the
 * current regime, is held as factor[t] · exp(logBase[t]): it cannot underflow, and a row costs at
 * most one exponential.
 */
export class RegimeFilter<Position> {
  private logOdds = new Float64Array(0);
  private logLikelihood = new Float64Array(0);
  private logBase = new Float64Array(0);
  private factor = new Float64Array(0);
  /** For each later regime and row: the probability that it starts there, given that it holds there. */
  private starts = new Float64Array(0);

  constructor(private readonly regimes: Regimes<Position>) {}

  /**
   * The log odds of staying in each finished regime, given the breaks. A regime of d rows has d − 1
   * stays and one exit. The next call reuses the array.
   */
  drawStaying(breaks: Int32Array, random: Random): Float64Array {
    const { alpha, beta } = this.regimes.staying;
    if (this.logOdds.length !== breaks.length) this.logOdds = new Float64Array(breaks.length);
    for (let k = 0, from = 0; k < breaks.length; from = breaks[k++]) {
      this.logOdds[k] = random.logGamma(alpha + breaks[k] - from - 1) - random.logGamma(beta + 1);
    }
    return this.logOdds;
  }

  /** Returns the log probability of the rows, and of reaching the last regime within them. */
  forward(position: Position, logOdds: Float64Array, rows: number, exponent: number): number {
    const count = logOdds.length;
    this.reserve(rows, count);
    for (let k = 0; k <= count; k++) {
      // Every other regime needs a row.
      const to = rows - (count - k);
      if (exponent === 0) this.logLikelihood.fill(0);
      else this.regimes.logLikelihoods(position, k, k, to, this.logLikelihood);
      const logStay = k < count ? logLogistic(logOdds[k]) : 0;
      if (k === 0) this.filterFirst(to, logStay, exponent);
      else this.filterLater(k, to, rows, logStay, logLogistic(-logOdds[k - 1]), exponent);
      if (!(this.logBase[to - 1] < Infinity)) this.refuse(k, to);
    }
    return this.logBase[rows - 1] + Math.log(this.factor[rows - 1]);
  }

  /** Draws the breaks from the last forward pass. They stay put if no placing is possible. */
  backward(breaks: Int32Array, rows: number, random: Random): void {
    if (this.logBase[rows - 1] === -Infinity) return;
    for (let k = breaks.length, row = rows; k > 0; k--) {
      const level = random.uniform();
      let earlier = 1;
      do earlier *= 1 - this.starts[(k - 1) * rows + --row];
      while (earlier > level);
      breaks[k - 1] = row;
    }
  }

  private filterFirst(to: number, logStay: number, exponent: number): void {
    const { logLikelihood, logBase } = this;
    this.factor.fill(1, 0, to);
    for (let t = 0, base = -logStay; t < to; t++) {
      logBase[t] = base += logStay + exponent * logLikelihood[t];
    }
  }

  /** Overwrites the previous regime's probabilities with those of regime k. */
  private filterLater(
    k: number,
    to: number,
    rows: number,
    logStay: number,
    logEnter: number,
    exponent: number,
  ): void {
    const { logLikelihood, logBase, factor, starts } = this;
    let base = -Infinity;
    let total = 1;
    let enteringBase = logBase[k - 1] + logEnter;
    let entering = factor[k - 1];
    for (let t = k, at = (k - 1) * rows + k; t < to; t++, at++) {
      const gap = enteringBase - base;
      if (gap > 0) {
        base = enteringBase;
        total = gap > NEGLIGIBLE ? entering : entering + total * decay(gap);
      } else {
        entering = gap > -NEGLIGIBLE ? entering * decay(-gap) : 0;
        total += entering;
      }
      starts[at] = entering / total;
      if (total > LARGEST_FACTOR) {
        base += Math.log(total);
        total = 1;
      }
      enteringBase = logBase[t] + logEnter;
      entering = factor[t];
      logBase[t] = base += exponent * logLikelihood[t];
      factor[t] = total;
      base += logStay;
    }
  }

  /** Grows ahead of need, since rows may arrive one at a time. */
  private reserve(rows: number, count: number): void {
    if (this.factor.length >= rows && this.starts.length >= rows * count) return;
    const room = Math.ceil(1.25 * rows);
    this.logLikelihood = new Float64Array(room);
    this.logBase = new Float64Array(room);
    this.factor = new Float64Array(room);
    this.starts = new Float64Array(room * count);
  }

  private refuse(regime: number, to: number): never {
    const row = this.logLikelihood.findIndex((x, t) => t >= regime && t < to && !(x < Infinity));
    throw new InputError(
      `The log-likelihood of row ${row + 1} is ${this.logLikelihood[row]} in regime ${regime + 1}. ` +
        'Return -Infinity where a value is impossible.',
    );
  }
}

/** log(1 / (1 + e⁻ˣ)). */
function logLogistic(x: number): number {
  return Math.min(x, 0) - Math.log1p(Math.exp(-Math.abs(x)));
}
