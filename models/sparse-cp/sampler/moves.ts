import type { Random, StepContext } from 'breakwise';
import { packedIndex } from 'breakwise/numerics';
import { drawSpike, type SparseProblem } from '../prior.js';
import type { Candidates } from './candidates.js';
import type { Effort } from './effort.js';
import { MarkSets } from './marks.js';
import { Relocation } from './relocate.js';
import type { Structure } from './structure.js';

/**
 * A local change at a slot that was picked uniformly. Slots are treated as exchangeable, and put in
 * order afterwards. A move goes ahead only with a probability that depends on the slot, which costs
 * nothing where it has no use: effort goes to the parts of a structure that are hard to sample.
 */
export interface Move {
  name: keyof Effort;
  readiness(structure: Structure, slot: number): number;
  /** Changes `structure` into a proposal, and returns log q(back) − log q(forth), or NaN. */
  propose(structure: Structure, slot: number, context: StepContext, random: Random): number;
}

/** A regime longer than this is seldom given another explanation. */
const SHORT_REGIME = 15;

export function localMoves(problem: SparseProblem, candidates: readonly Candidates[]): Move[] {
  const relocation = new Relocation(problem, candidates);
  return [
    { name: 'shift', readiness: byKind(0.05, 0.2), propose: shift },
    { name: 'flip', readiness: byKind(0.05, 0.15), propose: flip },
    {
      name: 'relocate',
      readiness: byKind(0.25, 0.1),
      propose: relocation.propose.bind(relocation),
    },
    exchange(problem.changes.length),
    refreshSpikes(problem),
  ];
}

/** A readiness for spares, one for breaks in the variance alone, and 1 where a coefficient breaks. */
function byKind(spare: number, variance: number): Move['readiness'] {
  return (structure, slot) => {
    const marks = structure.marks(slot);
    if (marks === 0) return spare;
    return marks > structure.inSlab[(slot + 1) * structure.count - 1] ? 1 : variance;
  };
}

function shift(structure: Structure, slot: number, { rows }: StepContext, random: Random): number {
  structure.rows[slot] += signedStep(rows / 4, random);
  return 0;
}

/** Switches one, two or three marks, and half the time nudges the slot too. */
function flip(structure: Structure, slot: number, { rows }: StepContext, random: Random): number {
  const { inSlab, count } = structure;
  const choice = random.uniform();
  for (let j = 0, left = choice < 0.5 ? 1 : choice < 0.9 ? 2 : 3; j < count; j++) {
    if (random.uniform() * (count - j) >= left) continue;
    inSlab[slot * count + j] ^= 1;
    left--;
  }
  if (random.uniform() < 0.5) structure.rows[slot] += signedStep(rows / 16, random);
  return 0;
}

/**
 * Replaces the marks that the two ends of a regime share, and nudges the ends. This is how a few
 * wild rows pass from being a burst of variance to being a shift in a coefficient, and back.
 */
function exchange(count: number): Move {
  const sets = new MarkSets(count);
  const fresh = new Uint8Array(count);
  return {
    name: 'exchange',
    readiness(structure, slot) {
      const end = structure.marks(slot) > 0 ? structure.nextActive(slot) : -1;
      if (end < 0) return 0;
      return Math.min(1, SHORT_REGIME / (structure.rows[end] - structure.rows[slot])) ** 2;
    },
    propose(structure, slot, _, random) {
      const { inSlab, rows } = structure;
      const end = structure.nextActive(slot);
      const size = sets.draw(fresh, 0, random);
      let shared = 0;
      for (let j = 0, a = slot * count, b = end * count; j < count; j++, a++, b++) {
        if (inSlab[a] !== inSlab[b] && fresh[j]) return NaN;
        shared += inSlab[a] & inSlab[b];
        if (inSlab[a] === inSlab[b]) inSlab[a] = inSlab[b] = fresh[j];
      }
      if (random.uniform() < 0.4) rows[slot] += signedStep(8, random);
      if (random.uniform() < 0.4) rows[end] += signedStep(8, random);
      if (shared === 0 || structure.nextActive(slot) !== end) return NaN;
      return sets.logProbability(shared) - sets.logProbability(size);
    },
  };
}

/** Draws one or all of a slot's spikes afresh from their prior. */
function refreshSpikes({ changes, data }: SparseProblem): Move {
  // How much a spike can move the log-likelihood: its variance over its coefficient's conditional one.
  const moments = new Float64Array(data.moments.size);
  data.moments.segment(0, Math.min(data.noBreak.rows, data.design.y.length), moments);
  const effects = changes.slice(0, -1).map(({ spikeWidth }, j) => {
    return (spikeWidth ** 2 * moments[packedIndex(j, j)]) / (12 * data.noBreak.variance);
  });
  const readiness = Math.min(1, Math.max(0.03, ...effects));
  return {
    name: 'spikes',
    readiness: () => readiness,
    propose({ spikes, count }, slot, _, random) {
      const only = random.uniform() < 0.5 ? random.integer(count) : -1;
      for (let j = 0; j < count; j++) {
        if (only < 0 || j === only) spikes[slot * count + j] = drawSpike(changes[j], random);
      }
      return 0;
    },
  };
}

/** A step of either sign whose size is log-uniform from 1 to about `longest`. */
function signedStep(longest: number, random: Random): number {
  const size = Math.floor(Math.exp(random.uniform() * Math.log(3 + longest)));
  return random.uniform() < 0.5 ? size : -size;
}
