import type { FutureRegimes } from '../regression/breaking-forecast.js';
import { chanceOfBeingFirst } from '../sequential/future-breaks.js';
import { applyChange, changeBetween, drawSpike, type SparseProblem } from './prior.js';

/** Spare slots are no breaks: they do not end a regime, and a future break leaves some spike. */
export function futureRegimes({ changes, durations }: SparseProblem): FutureRegimes {
  const count = changes.length;
  const slabWeights = changes.map(({ slabWeight }) => slabWeight);
  const firsts = slabWeights.map((_, j) => chanceOfBeingFirst(slabWeights, j));
  return {
    durations,
    lastBreak: ({ breaks, levels }) =>
      breaks.findLast((_, k) =>
        changes.some((prior, j) => {
          const at = k * count + j;
          return prior.isBreak(changeBetween(prior, levels[at], levels[at + count]));
        }),
      ) ?? 0,
    next(last, random) {
      let owed = true;
      return last.map((level, j) => {
        const prior = changes[j];
        const inSlab = random.uniform() < (owed ? firsts[j] : slabWeights[j]);
        owed &&= !inSlab;
        return applyChange(
          prior,
          level,
          inSlab ? prior.slab.sample(random) : drawSpike(prior, random),
        );
      });
    },
  };
}
