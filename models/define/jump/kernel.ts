import type { Kernel, Random, StepContext } from 'breakwise';
import { relocateBreaks } from 'breakwise/samplers';
import type { BreakPosition } from '../break-position.js';
import type { BreakPrior } from '../break-prior.js';
import type { LevelLikelihood } from '../level-likelihood.js';
import type { NoBreakFit } from '../no-break.js';
import { Scan } from './scan.js';
import { pilotFrom, type Pilot } from './pilot.js';
import { RoughSurface } from './rough-surface.js';
import { ExactSurface } from './surface.js';
import { Walker, type Move, type Terrain } from './walker.js';

interface JumpMemory {
  /** Taken from the chain in warm-up. Until then, the fit without breaks is the pilot. */
  pilot?: Pilot;
  adapted: number;
}

/** Steps of warm-up between pilots. */
const PILOT_EVERY = 20;
/** The mean length of an excursion is this many moves for every thousand rows, within limits. */
const EXCURSION_PER_THOUSAND = 8;
const LONGEST_EXCURSION = 32;
/** Excursions in a step. Each ends in at most one pass over the rows. */
const EXCURSIONS = 12;
/** With one parameter, the share of steps that make a move fitted to the true likelihood. */
const THOROUGH = 0.5;

/**
 * Reversible-jump sampling of a break model from its per-row likelihood alone. A step makes many
 * cheap moves on a polynomial approximation, corrected exactly; a few that do not rely on it; and
 * then draws every break's row from its conditional.
 */
export function jumpKernel(
  prior: BreakPrior,
  likelihood: LevelLikelihood,
  noBreakFor: (rows: number) => NoBreakFit,
): Kernel<BreakPosition, JumpMemory> {
  const walker = new Walker(prior);
  const terrainFor = terrains(prior, likelihood, noBreakFor);
  const relocation = relocateBreaks<BreakPosition>({
    breaks: ({ breaks, count }) => breaks.subarray(0, count),
    regime({ levels }, regime) {
      const values = likelihood.valuesAt(levels, regime * prior.width);
      return (row) => likelihood.byRow.sum(values, row, row + 1);
    },
    logDuration: (length, isLast) => prior.logDuration(length, isLast),
  });
  const pick = (random: Random): Move => {
    const choice = random.uniform();
    if (choice < 0.1 || prior.slots === 0) return 'redraw';
    if (choice > 0.35 || !prior.changes) return 'jump';
    return choice < 0.15 ? 'nudge' : 'flip';
  };

  return {
    init: () => ({ adapted: 0 }),
    step(position, memory, random, context) {
      const terrain = terrainFor(memory.pilot, context);
      walker.begin(position, context.rows, terrain);
      const typical = Math.min(
        LONGEST_EXCURSION,
        Math.ceil((EXCURSION_PER_THOUSAND * context.rows) / 1000),
      );
      for (let i = 0; i < EXCURSIONS; i++) {
        walker.excursion(1 + random.integer(2 * typical - 1), pick, terrain, random);
      }
      for (let j = 0; j < prior.width; j++) walker.move('walk', terrain.rough, terrain, random);
      walker.move(pick(random), terrain.rough, terrain, random);
      // A fit on the true likelihood needs no pilot, but its cost grows with the square of the width.
      if (random.uniform() * prior.width ** 2 < THOROUGH)
        walker.move(pick(random), terrain.exact, terrain, random);
      if (context.adapting && ++memory.adapted % PILOT_EVERY === 0)
        memory.pilot = pilotFrom(walker.state);
      walker.state.store(position);
      relocation.step(position, null, random, context);
      return walker.accepted / walker.proposed;
    },
  };
}

/** Surfaces and scans are functions of the data, the rows and the pilot, and are kept while those last. */
function terrains(
  { breaking, parameters }: BreakPrior,
  likelihood: LevelLikelihood,
  noBreakFor: (rows: number) => NoBreakFit,
): (pilot: Pilot | undefined, context: StepContext) => Terrain {
  const logged = parameters.flatMap(({ scale }, j) => (scale.kind === 'log' ? [j] : []));
  const kept = new WeakMap<object, { exact: ExactSurface; rough: RoughSurface; scan: Scan }>();
  return (given, { rows, exponent }) => {
    let built = kept.get(given ?? likelihood);
    if (built?.scan.rows !== rows) {
      const noBreak = noBreakFor(rows);
      const pilot = given ?? { starts: [0], levels: noBreak.levels };
      const exact = new ExactSurface(likelihood, noBreak);
      const rough = new RoughSurface(exact, noBreak, pilot, rows, logged);
      built = { exact, rough, scan: new Scan(rough.scores, pilot, breaking) };
      kept.set(given ?? likelihood, built);
    }
    const { exact, rough, scan } = built;
    const { pilot } = rough;
    return {
      exact: { surface: exact, pilot, scan, exponent },
      rough: { surface: rough, pilot, scan, exponent },
    };
  };
}
