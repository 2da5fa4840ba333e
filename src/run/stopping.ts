import type { Quantity } from '../draws/draws.js';

/** A judgement of the draws so far. */
export interface Verdict {
  converged: boolean;
  /** Roughly how many times as many draws it would take. */
  shortfall: number;
  /** The worst figures over the monitored quantities; null where none could be computed. */
  maxRhat: number | null;
  minEssBulk: number | null;
  minEssTail: number | null;
  /** What failed, in plain words, worst first. */
  problems: string[];
}

/** Decides whether a run may stop. It must depend on the draws alone. */
export type StoppingRule = (quantities: Quantity[]) => Verdict;
