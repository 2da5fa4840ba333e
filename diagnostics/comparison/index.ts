export { compareLosses, type CompareOptions, type Comparison } from './compare.js';
export {
  modelConfidenceSet,
  type ConfidenceSet,
  type ConfidenceSetOptions,
} from './confidence-set.js';
export { kupiec, riskCoverage, type Kupiec, type RiskCoverage } from './coverage.js';
export {
  dieboldMariano,
  type DieboldMariano,
  type DieboldMarianoOptions,
} from './diebold-mariano.js';
export type { LossTable } from './loss-table.js';
export { backtestLosses, type LossName } from './losses.js';
export { checkScoreOptions, scoreBacktest } from './score.js';
export type { BacktestScores, Metrics, ModelScore, PeriodScores, ScoreOptions } from './score.js';
