// The log density of a state, computed afresh only where it differs from a state already scored.
import type { BreakPrior } from '../break-prior.js';
import type { Regimes } from './regimes.js';

/** A segment's log-likelihood. */
export interface SegmentScore {
  /** Where a state keeps these scores. */
  scoresOf(state: Regimes): Float64Array;
  score(state: Regimes, k: number): number;
}

/** Scores every segment, reusing those that `known` shares, and returns the sum. */
export function scoreSegments(scorer: SegmentScore, state: Regimes, known?: Regimes): number {
  const scores = scorer.scoresOf(state);
  let total = 0;
  for (let k = 0, i = 0; k < state.count; k++) {
    while (known && i + 1 < known.count && known.starts[i] < state.starts[k]) i++;
    scores[k] =
      known && state.matches(k, known, i) ? scorer.scoresOf(known)[i] : scorer.score(state, k);
    total += scores[k];
  }
  return total;
}

export function totalScore(scorer: SegmentScore, state: Regimes): number {
  const scores = scorer.scoresOf(state);
  let total = 0;
  for (let k = 0; k < state.count; k++) total += scores[k];
  return total;
}

/** Up to a constant. A step on the wrong side of the spike's edge for its mask is impossible. */
export function logPriorOf(prior: BreakPrior, state: Regimes): number {
  const { parameters, breaking, changes, width } = prior;
  const { count, starts, levels, values } = state;
  let total = 0;
  for (let j = 0; j < width; j++) total += parameters[j].logDensity(levels[j]);
  for (let k = 0; k < count; k++) {
    total += prior.logDuration(starts[k + 1] - starts[k], k === count - 1);
    for (let b = 0; k > 0 && b < breaking.length; b++) {
      const j = breaking[b];
      const at = k * width + j;
      if (!changes) {
        total += parameters[j].logDensity(levels[at]);
        continue;
      }
      const isHead = state.isHead(k, j);
      const step = isHead ? levels[at] - levels[at - width] : values[at];
      if (changes[j].isBreak(step) !== isHead) return -Infinity;
      if (isHead && parameters[j].scale.logJacobian(levels[at]) === -Infinity) return -Infinity;
      total += changes[j].logDensity(step);
    }
  }
  return total;
}
