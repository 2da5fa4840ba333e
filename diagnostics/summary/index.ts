export {
  breakProbabilities,
  type BreakProbabilities,
  type BreakSize,
  type LikelyBreak,
} from './breaks.js';
export type { Marginal } from './marginal.js';
export {
  parameterPaths,
  type ParameterPath,
  type ParameterPaths,
  type PathOptions,
} from './paths.js';
export * from './summarize.js';
export { recentBreaks, type RecentBreaks } from './recent.js';
