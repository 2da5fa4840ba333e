import { Random } from 'breakwise';
import { average, logSumExp, variance } from 'breakwise/numerics';
import { expect } from 'vitest';

const BATCHES = 60;

/**
 * Absorbing rows into the prior's draws on the `first` rows estimates the same evidence as weighting
 * its draws on all of them.
 */
export function expectAbsorbedEvidence(posterior, first, draws) {
  const { rows } = posterior;
  const random = new Random(1);
  const batches = (logWeight) =>
    Array.from(
      { length: BATCHES },
      () => Math.exp(logSumExp(Array.from({ length: draws }, logWeight))) / draws,
    );
  const direct = batches(() => posterior.logLikelihood(posterior.drawPrior(random, rows), rows));
  const grown = posterior.logPriorMass
    ? posterior.logPriorMass(rows) - posterior.logPriorMass(first)
    : 0;
  const sequential = batches(() => {
    const position = posterior.drawPrior(random, first);
    let logWeight = posterior.logLikelihood(position, first) - grown;
    for (let known = first + 1; known <= rows; known++)
      logWeight += posterior.absorb(position, known, random);
    return logWeight;
  });
  const error = Math.sqrt((variance(direct) + variance(sequential)) / BATCHES);
  expect(error / average(direct)).toBeLessThan(0.1);
  expect(Math.abs(average(direct) - average(sequential))).toBeLessThan(4 * error);
}
