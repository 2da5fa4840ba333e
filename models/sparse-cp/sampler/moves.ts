// Local changes to a structure's rows, marks and spikes. Each returns log q(back) − log q(forth),
// or NaN when it does not apply. Slots are treated as exchangeable and put in order afterwards.
import type { Random } from 'breakwise';
import { logBeta } from 'breakwise/numerics';
import { drawSpike, type SparseProblem } from '../prior.js';
import type { Candidates } from './candidates.js';
import type { Structure } from './structure.js';

/** How often a move picks among the active slots rather than among all. */
const ACTIVE_SHARE = 0.85;
/** How often a relocated slot becomes a spare. */
const SPARE_SHARE = 0.3;

export class Moves {
  /** For each number of marks: its probability in a relocation, and the log of one such set's. */
  private readonly markCounts: Float64Array;
  private readonly logMarkSets: Float64Array;
  /** The typical distance between a spare and a neighbour. */
  private readonly reach: number;

  constructor(
    private readonly problem: SparseProblem,
    private readonly candidates: readonly Candidates[],
  ) {
    const count = problem.changes.length;
    const weights = Array.from(
      { length: count },
      (_, i) => (i + 1 === count ? 0.2 : 0) + 1 / (i + 1),
    );
    const total = weights.reduce((a, b) => a + b) / (1 - SPARE_SHARE);
    this.markCounts = Float64Array.of(SPARE_SHARE, ...weights.map((weight) => weight / total));
    // 1 / C(n, k) = (n + 1) · B(k + 1, n − k + 1).
    this.logMarkSets = this.markCounts.map((p, k) => {
      return Math.log(p * (count + 1)) + logBeta(k + 1, count - k + 1);
    });
    this.reach = problem.durations.alpha / problem.durations.beta;
  }

  propose(structure: Structure, rows: number, random: Random): number {
    const choice = random.uniform();
    if (choice < 0.3) return this.shift(structure, rows, random);
    if (choice < 0.55) return this.flip(structure, rows, random);
    if (choice < 0.7) return this.flipPair(structure, random);
    if (choice < 0.92) return this.relocate(structure, rows, random);
    return this.refreshSpikes(structure, random.integer(structure.slots), random);
  }

  private shift(structure: Structure, rows: number, random: Random): number {
    structure.rows[pickSlot(structure, random)] += signedStep(rows / 4, random);
    return 0;
  }

  /** Switches a few marks of one slot, and half the time nudges it too. */
  private flip(structure: Structure, rows: number, random: Random): number {
    const slot = pickSlot(structure, random);
    const forth = pickProbability(structure, slot);
    switchMarks(structure, slot, -1, random);
    if (random.uniform() < 0.5) structure.rows[slot] += signedStep(rows / 16, random);
    return Math.log(pickProbability(structure, slot) / forth);
  }

  /** Switches the same marks at both ends of a regime, as when an outlier changes its explanation. */
  private flipPair(structure: Structure, random: Random): number {
    const active = structure.activeSlots();
    if (active < 2) return NaN;
    const rank = random.integer(active - 1);
    const opening = structure.activeSlot(rank);
    const closing = structure.activeSlot(rank + 1);
    switchMarks(structure, opening, closing, random);
    return structure.marks(opening) > 0 && structure.marks(closing) > 0 ? 0 : NaN;
  }

  /** Gives one slot a new row and new marks, which is how a break in several parameters is born. */
  private relocate(structure: Structure, rows: number, random: Random): number {
    const { inSlab, count, slots } = structure;
    const slot = random.integer(slots);
    const back = this.logRelocation(structure, slot, rows);
    const marks = random.categorical(this.markCounts);
    const guide = random.integer(marks);
    for (let j = 0, left = marks; j < count; j++) {
      inSlab[slot * count + j] = +(random.uniform() * (count - j) < left);
      if (inSlab[slot * count + j] && --left === guide) {
        this.candidates[j].cover(rows);
        structure.rows[slot] = this.candidates[j].draw(rows, random);
      }
    }
    if (marks === 0) structure.rows[slot] = this.drawSpareRow(structure, slot, rows, random);
    if (structure.rows[slot] < 1 || structure.rows[slot] >= rows) return NaN;
    return back - this.logRelocation(structure, slot, rows);
  }

  /** Anywhere, or near another slot or the start, where the prior of lengths puts spares. */
  private drawSpareRow(structure: Structure, slot: number, rows: number, random: Random): number {
    if (random.uniform() < 0.3) return 1 + random.integer(rows - 1);
    const host = random.integer(structure.slots);
    const distance = Math.min(rows, Math.ceil(this.reach * (1 / random.uniform() - 1)));
    if (host === slot) return distance;
    return structure.rows[host] + (random.uniform() < 0.5 ? distance : -distance);
  }

  /** The log probability that `relocate` gives a slot the row and the marks that it has. */
  private logRelocation(structure: Structure, slot: number, rows: number): number {
    const { inSlab, count, slots } = structure;
    const row = structure.rows[slot];
    const marks = structure.marks(slot);
    let probability = marks === 0 ? 0.3 / (rows - 1) : 0;
    for (let host = 0; marks === 0 && host < slots; host++) {
      const distance = host === slot ? row : Math.abs(row - structure.rows[host]);
      const mass = this.reach / ((this.reach + distance - 1) * (this.reach + distance));
      probability += ((host === slot ? 0.7 : 0.35) * mass) / slots;
    }
    for (let j = 0; j < count; j++) {
      if (!inSlab[slot * count + j]) continue;
      this.candidates[j].cover(rows);
      probability += this.candidates[j].probability(row, rows) / marks;
    }
    return this.logMarkSets[marks] + Math.log(probability);
  }

  /** Draws some or all of a slot's spikes afresh from their prior. */
  private refreshSpikes({ spikes, count }: Structure, slot: number, random: Random): number {
    const only = random.uniform() < 0.5 ? random.integer(count) : -1;
    for (let j = 0; j < count; j++) {
      if (only < 0 || j === only)
        spikes[slot * count + j] = drawSpike(this.problem.changes[j], random);
    }
    return 0;
  }
}

function pickSlot(structure: Structure, random: Random): number {
  const active = structure.activeSlots();
  if (active === 0 || random.uniform() >= ACTIVE_SHARE) return random.integer(structure.slots);
  return structure.activeSlot(random.integer(active));
}

function pickProbability(structure: Structure, slot: number): number {
  const active = structure.activeSlots();
  if (active === 0) return 1 / structure.slots;
  return (
    (1 - ACTIVE_SHARE) / structure.slots + (structure.marks(slot) > 0 ? ACTIVE_SHARE / active : 0)
  );
}

/** Switches one, two or three random marks at a slot, and the same ones at `other` unless it is −1. */
function switchMarks(
  { inSlab, count }: Structure,
  slot: number,
  other: number,
  random: Random,
): void {
  const choice = random.uniform();
  for (let j = 0, left = choice < 0.4 ? 1 : choice < 0.85 ? 2 : 3; j < count && left > 0; j++) {
    if (random.uniform() * (count - j) >= left) continue;
    left--;
    inSlab[slot * count + j] ^= 1;
    if (other >= 0) inSlab[other * count + j] ^= 1;
  }
}

/** A step of either sign whose size is log-uniform from 1 to about `longest`. */
function signedStep(longest: number, random: Random): number {
  const size = Math.floor(Math.exp(random.uniform() * Math.log(3 + longest)));
  return random.uniform() < 0.5 ? size : -size;
}
