import { InputError, type Durations } from 'breakwise';

/** A model whose regimes are independent, so that each one's parameters integrate out. */
export interface Segments {
  /** Rows in the likelihood. */
  rows: number;
  durations: Durations;
  /** The log evidence of rows [from, to) as one regime. It may be −Infinity. */
  logEvidence(from: number, to: number): number;
  /** A faster way, if there is one, to set `out[from] = logEvidence(from, to)` for every from < to. */
  logEvidenceUpTo?(to: number, out: Float64Array): void;
}

/** The weights of all regimes that end at one row: evidence times the prior of the length. */
export class RegimeWeights {
  private readonly logFinished: Float64Array;
  private readonly column: Float64Array;

  constructor(private readonly segments: Segments) {
    const { rows, durations } = segments;
    this.logFinished = Float64Array.from({ length: rows }, (_, d) => durations.logFinished(d + 1));
    this.column = new Float64Array(rows);
  }

  /** The log weight of the first regime, rows [0, to). */
  first(to: number): number {
    return checked(this.segments.logEvidence(0, to), 0, to) + this.logFinished[to - 1];
  }

  /** Log weights by starting row. The last regime absorbs, so its length has no prior. */
  endingAt(to: number): Float64Array {
    const { segments, column, logFinished } = this;
    if (segments.logEvidenceUpTo) segments.logEvidenceUpTo(to, column);
    else for (let from = 0; from < to; from++) column[from] = segments.logEvidence(from, to);
    const finished = to < segments.rows;
    for (let from = 0; from < to; from++) {
      column[from] = checked(column[from], from, to) + (finished ? logFinished[to - from - 1] : 0);
    }
    return column.subarray(0, to);
  }
}

function checked(logEvidence: number, from: number, to: number): number {
  if (logEvidence < Infinity) return logEvidence;
  throw new InputError(
    `The log evidence of rows ${from + 1} to ${to} is ${logEvidence}. ` +
      'Return -Infinity for a segment that is impossible.',
  );
}
