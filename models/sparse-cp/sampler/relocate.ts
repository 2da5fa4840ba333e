import type { Random, StepContext } from 'breakwise';
import type { SparseProblem } from '../prior.js';
import type { Candidates } from './candidates.js';
import { MarkSets } from './marks.js';
import type { Structure } from './structure.js';

/** How often the slot becomes a spare, and how often such a spare is put anywhere at all. */
const SPARE_SHARE = 0.3;
const ANYWHERE_SHARE = 0.3;

/** Gives one slot a new row and new marks, which is how a break in several parameters is born. */
export class Relocation {
  private readonly sets: MarkSets;
  /** The typical distance between a spare and a neighbour. */
  private readonly reach: number;

  constructor(
    { changes, durations }: SparseProblem,
    private readonly candidates: readonly Candidates[],
  ) {
    this.sets = new MarkSets(changes.length);
    this.reach = durations.alpha / durations.beta;
  }

  /** Changes `structure` into a proposal, and returns log q(back) − log q(forth). */
  propose(structure: Structure, slot: number, { rows }: StepContext, random: Random): number {
    const { inSlab, count } = structure;
    const back = this.logProbability(structure, slot, rows);
    if (random.uniform() < SPARE_SHARE) {
      inSlab.fill(0, slot * count, (slot + 1) * count);
      structure.rows[slot] = this.drawSpareRow(structure, slot, rows, random);
    } else {
      // One of the marked parameters chooses the row.
      let guide = random.integer(this.sets.draw(inSlab, slot * count, random));
      for (let j = 0; j < count; j++) {
        if (!inSlab[slot * count + j] || guide-- !== 0) continue;
        structure.rows[slot] = this.candidates[j].cover(rows).draw(rows, random);
      }
    }
    if (structure.rows[slot] < 1 || structure.rows[slot] >= rows) return NaN;
    return back - this.logProbability(structure, slot, rows);
  }

  /** Mostly near another slot or the start, where the prior of lengths puts spares. */
  private drawSpareRow(structure: Structure, slot: number, rows: number, random: Random): number {
    if (random.uniform() < ANYWHERE_SHARE) return 1 + random.integer(rows - 1);
    const host = random.integer(structure.slots);
    const distance = Math.min(rows, Math.ceil(this.reach * (1 / random.uniform() - 1)));
    if (host === slot) return distance;
    return structure.rows[host] + (random.uniform() < 0.5 ? distance : -distance);
  }

  private spareRowProbability(structure: Structure, slot: number, rows: number): number {
    const row = structure.rows[slot];
    let near = 0;
    for (let host = 0; host < structure.slots; host++) {
      const distance = host === slot ? row : Math.abs(row - structure.rows[host]);
      const mass = this.reach / ((this.reach + distance - 1) * (this.reach + distance));
      near += host === slot ? mass : mass / 2;
    }
    return ANYWHERE_SHARE / (rows - 1) + ((1 - ANYWHERE_SHARE) * near) / structure.slots;
  }

  /** The log probability of proposing the row and the marks that a slot has. */
  private logProbability(structure: Structure, slot: number, rows: number): number {
    const marks = structure.marks(slot);
    if (marks === 0) return Math.log(SPARE_SHARE * this.spareRowProbability(structure, slot, rows));
    const row = structure.rows[slot];
    let probability = 0;
    for (let j = 0; j < structure.count; j++) {
      if (!structure.inSlab[slot * structure.count + j]) continue;
      probability += this.candidates[j].cover(rows).share(row, row + 1, rows) / marks;
    }
    return this.sets.logProbability(marks) + Math.log((1 - SPARE_SHARE) * probability);
  }
}
