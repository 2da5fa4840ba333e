import { logAddExp } from 'breakwise/numerics';
import { decay } from '../decay.js';

/** Factors below this are dropped, which keeps products clear of slow subnormal numbers. */
const LOG_SMALLEST = -340;
/** A sum below this may have lost terms that matter, and is done again in logs. */
const SMALLEST_SUM = 1e-120;

/**
 * Entry (t, k) is the log probability of the first t rows, and of break k + 1 falling at row t.
 * Each row is also kept relative to its largest entry, so that summing over the start of a regime
 * costs one exponential for all k.
 */
export class ForwardTable {
  private readonly logLargest: Float64Array;
  /** Break by break, so that a sum over rows reads memory in order. */
  private readonly relative: Float64Array;
  private readonly weights: Float64Array;
  private readonly rows: number;

  /** `logs` is row-major, `width` to a row. Call `index` on a row before a sum reads it. */
  constructor(
    readonly logs: Float64Array,
    readonly width: number,
  ) {
    this.rows = logs.length / width;
    this.logLargest = new Float64Array(this.rows);
    this.relative = new Float64Array(logs.length);
    this.weights = new Float64Array(this.rows);
  }

  index(row: number): void {
    const { logs, width } = this;
    let largest = -Infinity;
    for (let k = 0; k < width; k++) largest = Math.max(largest, logs[row * width + k]);
    this.logLargest[row] = largest;
    for (let k = 0; k < width; k++) {
      this.relative[k * this.rows + row] = expOrZero(logs[row * width + k] - largest);
    }
  }

  /**
   * Extends by one more regime, which starts at row `from + i` with log weight `logWeights[i]`.
   * The result for break k + 1 as that start is added, in logs, to `out[k]`.
   */
  extend(from: number, logWeights: Float64Array, out: Float64Array): void {
    const { logLargest, relative, weights } = this;
    const count = logWeights.length;
    let top = -Infinity;
    for (let i = 0; i < count; i++) {
      weights[i] = logLargest[from + i] + logWeights[i];
      if (weights[i] > top) top = weights[i];
    }
    for (let i = 0; i < count; i++) weights[i] = expOrZero(weights[i] - top);
    for (let k = 0; k < out.length; k++) {
      let sum = 0;
      for (let i = 0, at = k * this.rows + from; i < count; i++) sum += weights[i] * relative[at++];
      const logSum = sum > SMALLEST_SUM ? top + Math.log(sum) : this.sumInLogs(k, from, logWeights);
      out[k] = logAddExp(out[k], logSum);
    }
  }

  private sumInLogs(k: number, from: number, logWeights: Float64Array): number {
    const { logs, width } = this;
    const term = (i: number): number => logs[(from + i) * width + k] + logWeights[i];
    let top = -Infinity;
    for (let i = 0; i < logWeights.length; i++) top = Math.max(top, term(i));
    let sum = 0;
    for (let i = 0; i < logWeights.length; i++) sum += expOrZero(term(i) - top);
    return top + Math.log(sum);
  }
}

/** Zero for NaN too, which is what −Infinity less −Infinity gives. */
function expOrZero(x: number): number {
  return x > LOG_SMALLEST ? decay(-x) : 0;
}
