/** Fewer rows than this say little about a variance equation. */
const FEW_ROWS = 100;

export interface Findings {
  converged: boolean;
  /** Whether the Hessian is positive definite. */
  curved: boolean;
  /** The names of what ended on a bound. */
  bounded: string[];
  /** Whether the variance reacts to shocks at all. */
  clusters: boolean;
  persistence: number;
  rows: number;
  /** Another mode that the data hardly tell from the best, and how far it is behind. */
  rival?: { beta: number; behind: number };
}

export function warningsFor(findings: Findings): string[] {
  const { converged, curved, bounded, clusters, persistence, rows, rival } = findings;
  return [
    !converged &&
      'The optimiser did not converge, so these estimates may not be a maximum. Look for ' +
        'outliers or runs of equal values, or try other errors or a smaller mean.',
    converged &&
      !curved &&
      'The likelihood is flat in some direction, so there are no standard errors.',
    bounded.length > 0 &&
      `The optimiser ended on a bound for ${bounded.join(', ')}. A parameter on its bound has no ` +
        'standard error, and the other errors take it as known.',
    !clusters &&
      'The variance does not react to shocks, so beta is not identified. A model with a constant ' +
        'variance, such as ols, may serve as well.',
    persistence >= 1 &&
      `The variance's persistence is ${persistence.toFixed(4)}, not below the stationarity bound ` +
        'of 1, so its forecasts grow without limit. The variance may have breaks.',
    rival !== undefined &&
      `The log-likelihood is only ${rival.behind.toFixed(2)} lower at another mode, with beta = ` +
        `${rival.beta.toFixed(3)}. The standard errors do not allow for it.`,
    rows < FEW_ROWS && `${rows} rows are few for GARCH, so the estimates are unreliable.`,
  ].filter((warning) => warning !== false);
}
