import type { Executor, SampleOptions, Series } from 'breakwise';
import type { IndexSymbol } from './data.js';

/** What the command line gives every study. */
export interface Context {
  dataFolder?: string;
  /** Holds the finished pieces and each study's tables. */
  out: string;
  executor: Executor;
  /** Series of each simulation design. */
  replications: number;
  /** The indices to use, by their symbols. */
  symbols: readonly IndexSymbol[];
  /** At most this many forecasts in a backtest. */
  holdout: number;
  onProgress(line: string): void;
}

/** Whether one fit or backtest can be trusted. */
export interface Status {
  label: string;
  converged: boolean;
  warnings: string[];
}

export interface Findings {
  /** Blocks of Markdown. */
  sections: string[];
  statuses: Status[];
}

export interface Study {
  title: string;
  run(context: Context): Promise<Findings>;
}

/** Of every fit and backtest. The time limit is long, so that a busy machine changes no result. */
export function samplingOf({ executor }: Context): SampleOptions {
  return { seed: 1, maxSeconds: 3600, executor };
}

export function statusOf(label: string, { converged, warnings }: Omit<Status, 'label'>): Status {
  return { label, converged, warnings };
}

/** How many rows to forecast where a paper holds out the last fifth. */
export function fifthOf({ holdout }: Context, { values }: Series): number {
  return Math.min(holdout, Math.round(values.length / 5));
}
