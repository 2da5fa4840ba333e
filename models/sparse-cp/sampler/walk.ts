import type { Random } from 'breakwise';
import type { Structure } from './structure.js';

/**
 * A random walk on one run's level, of a size that is log-uniform over several decades. It moves
 * where the fitted proposals are poor: in very short runs, under narrow slabs and when tempered.
 * Changes `structure` into a proposal, and returns log q(back) − log q(forth).
 */
export function walkLevel(structure: Structure, random: Random): number {
  const { first, jumps, inSlab, count } = structure;
  const parameter = random.integer(count);
  let runs = 1;
  for (let at = parameter; at < inSlab.length; at += count) runs += inSlab[at];
  const run = random.integer(runs);
  const step = random.normal() * Math.exp(1 - 5 * random.uniform());
  // Either the next run stays where it is, or all later runs come along.
  const undone = random.uniform() < 0.5 && run + 1 < runs;
  const isVariance = parameter === count - 1;
  const move = (value: number, by: number): number =>
    isVariance ? value * Math.exp(by) : value + by;

  if (run === 0) first[parameter] = move(first[parameter], step);
  for (let at = parameter, passed = 0; at < inSlab.length; at += count) {
    if (!inSlab[at]) continue;
    if (++passed === run) jumps[at] = move(jumps[at], step);
    else if (undone && passed === run + 1) jumps[at] = move(jumps[at], -step);
  }
  return isVariance && !undone ? step : 0;
}
