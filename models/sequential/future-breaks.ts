// When breaks fall after the last row, for forecasts that allow for them.
import type { Durations, Random } from 'breakwise';

/** The probability that a regime which has lasted `age` rows does not hold for `steps` more. */
export function breakChance({ logUnfinished }: Durations, age: number, steps: number): number {
  return -Math.expm1(logUnfinished(age + steps) - logUnfinished(age));
}

/**
 * The steps at which regimes start within the next `steps` rows, given that one does. The first row
 * after the sample is step 0.
 */
export function drawBreakSteps(
  durations: Durations,
  age: number,
  steps: number,
  random: Random,
): number[] {
  const starts: number[] = [];
  let level = random.uniform() * breakChance(durations, age, steps);
  for (let step = 0, from = 0, lasted = age; step < steps; step++) {
    if (breakChance(durations, lasted, step + 1 - from) < level) continue;
    starts.push(step);
    [from, lasted, level] = [step + 1, 1, random.uniform()];
  }
  return starts;
}

/** Of independent rare events: the probability of number i, given none before it and at least one. */
export function chanceOfBeingFirst(probabilities: readonly number[], i: number): number {
  const logNone = probabilities.slice(i).reduce((total, p) => total + Math.log1p(-p), 0);
  return probabilities[i] / -Math.expm1(logNone);
}
