import type { Random } from 'breakwise';
import { scatteredRows } from '../regression/break-rows.js';
import { checkRoom } from './break-definition.js';
import { eachRegime, emptyPosition, type BreakPosition } from './break-position.js';
import type { BreakPrior } from './break-prior.js';
import type { LevelLikelihood } from './level-likelihood.js';
import { impossibleStart, START_ATTEMPTS } from './likelihood.js';
import type { NoBreakFit } from './no-break.js';

/** Breaks anywhere, with levels scattered around the fit without them; or failing that, the prior. */
export function dispersedStart(
  prior: BreakPrior,
  likelihood: LevelLikelihood,
  noBreak: NoBreakFit,
  rows: number,
  random: Random,
): BreakPosition {
  if (prior.counting !== 'renewal') checkRoom(prior.slots, rows);
  let fault = 'The priors rule out every start.';
  for (let tries = 0; tries < START_ATTEMPTS; tries++) {
    const position =
      tries < START_ATTEMPTS / 2 ? scatter(prior, noBreak, rows, random) : prior.draw(random, rows);
    const { levels } = position;
    if (prior.parameters.some((parameter, j) => !Number.isFinite(parameter.logDensity(levels[j]))))
      continue;
    if (likelihood.total(position, rows) > -Infinity) return position;
    const faults: string[] = [];
    eachRegime(position, rows, (from, to, at) => {
      if (likelihood.sum(levels, at, from, to) > -Infinity) return;
      faults.push(
        likelihood.byRow.firstFault(
          likelihood.valuesAt(levels, at),
          from,
          to,
          (value) => value === -Infinity,
        ),
      );
    });
    fault = faults[0] ?? fault;
  }
  throw impossibleStart(fault);
}

function scatter(
  prior: BreakPrior,
  noBreak: NoBreakFit,
  rows: number,
  random: Random,
): BreakPosition {
  const { slots, width, breaking, changes, parameters } = prior;
  const position = emptyPosition(slots, width);
  const { levels } = position;
  const near = (j: number): number => {
    const level = noBreak.levels[j] + 2 * noBreak.scales[j] * random.normal();
    return parameters[j].logDensity(level) > -Infinity ? level : noBreak.levels[j];
  };
  for (let j = 0; j < width; j++) levels[j] = near(j);
  const count = prior.counting === 'renewal' ? random.integer(Math.min(slots + 1, rows)) : slots;
  const share = random.uniform();
  for (const row of scatteredRows(count, rows, random)) {
    prior.appendRegime(position, row, random);
    const at = position.count * width;
    if (!changes) for (const j of breaking) levels[at + j] = near(j);
    else if (random.uniform() < share) {
      // The prior makes nearly every slot a spare, and chains that all start so would be alike.
      const j = breaking[random.integer(breaking.length)];
      const step = changes[j].high + 3 * noBreak.scales[j] * random.exponential();
      const signed = random.uniform() < 0.5 ? step : changes[j].low + changes[j].high - step;
      if (changes[j].logDensity(signed) > -Infinity)
        levels[at + j] = levels[at - width + j] + signed;
    }
  }
  return position;
}
