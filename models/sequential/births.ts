// The prior's part in starting a regime at a new row, when the number of breaks is fixed.
import type { Durations } from 'breakwise';
import { logAddExp } from 'breakwise/numerics';

/** Roughly, the log prior odds that a regime starts at `row`. */
export function logBirthRate(durations: Durations, breaks: Int32Array, row: number): number {
  const before = breaks.length > 1 ? breaks[breaks.length - 2] : 0;
  return Math.log(breaks.length) + durations.logFinished(row - before);
}

/**
 * The log weight, likelihood apart, of removing the break in a uniformly chosen slot and adding one
 * at `row`. It is the ratio of the two priors of the rows, times the probability that the way back
 * puts the old break where it was, over 1/K. The way back picks any gap with room, and then a
 * distance from one of its ends by the prior of lengths, which is nearly the break's conditional.
 */
export function birthWeight(
  durations: Durations,
  breaks: Int32Array,
  slot: number,
  row: number,
): number {
  const { logFinished, logUnfinished } = durations;
  const edges = [0, ...breaks.filter((_, k) => k !== slot), row];
  const gaps = edges.slice(1).map((edge, k) => edge - edges[k]);
  const [gap, left] = [gaps[slot], logFinished(breaks[slot] - edges[slot])];
  const logFits = Math.log(-Math.expm1(logUnfinished(gap)));
  const logChoices = Math.log(breaks.length / gaps.filter((length) => length > 1).length);
  const common = logFinished(gaps[gaps.length - 1]) + logChoices - logFits;
  // The last gap was open at its far end, so only the distance from its start counted.
  if (slot === breaks.length - 1) return common;
  const right = logFinished(edges[slot + 1] - breaks[slot]);
  return common + logFinished(gap) + logAddExp(left, right) - Math.LN2 - left - right;
}
