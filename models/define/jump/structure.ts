import type { Random } from 'breakwise';
import type { BreakPrior } from '../break-prior.js';
import type { Reach } from './local-fit.js';
import { MaskProposal } from './mask-proposal.js';
import type { Regimes } from './regimes.js';
import { drawPartner, partnerProbability, RowProposal } from './row-proposal.js';
import type { Scan } from './scan.js';

/** Up to two neighbouring breaks and up to two spares, which a move takes out or puts in. */
class Slots {
  breaks = 0;
  spares = 0;
  /** The breaks in order, and then the spares. */
  readonly rows = new Int32Array(4);
  readonly masks = new Int32Array(4);
}

/**
 * Breaks taken out, breaks put in, and how often; a move and its reverse are equally frequent.
 * Short regimes are born and die as pairs. Taking and putting no break relocates a spare.
 */
const MOVES = [
  [1, 1, 4],
  [2, 2, 1],
  [0, 1, 2],
  [1, 0, 2],
  [0, 2, 3],
  [2, 0, 3],
  [1, 2, 1],
  [2, 1, 1],
  [0, 0, 2],
];

/**
 * Proposes new rows and masks. Every move takes some slots out of the state and puts others in,
 * so its reverse is the same procedure with the two sets exchanged.
 */
export class StructureProposal {
  private readonly rows: RowProposal;
  private readonly masks: MaskProposal;
  private readonly weights: number[];
  private readonly taken = new Slots();
  private readonly put = new Slots();

  constructor(private readonly prior: BreakPrior) {
    this.rows = new RowProposal(prior.slots);
    this.masks = new MaskProposal(prior);
    this.weights = MOVES.map(([taken, put, weight]) => {
      if (taken + put === 0) return prior.counting === 'spares' ? weight : 0;
      const fits = Math.max(taken, put) <= prior.slots;
      return fits && (taken === put || prior.counting !== 'fixed') ? weight : 0;
    });
  }

  /**
   * Edits `state`, leaving the levels within `reach` to be drawn. Returns the log of the reverse
   * proposal's probability over this one's, which is −Infinity if the move cannot be made.
   */
  propose(state: Regimes, reach: Reach, scan: Scan, random: Random): number {
    const { taken, put } = this;
    this.chooseMove(random);
    const choices = choicesOf(state, taken);
    if (
      choices < 1 ||
      state.count - 1 - taken.breaks + put.breaks - taken.spares > this.prior.slots
    )
      return -Infinity;
    let logRatio = this.takeOut(state, random);
    if (!this.drawSlots(state, scan, random)) return -Infinity;
    const placing =
      this.probability(taken, put, state, scan) / this.probability(put, taken, state, scan);
    logRatio += this.putIn(state, random);
    if (logRatio === -Infinity || !areNeighbours(state, put)) return -Infinity;

    reach.count = reach.parameters = 0;
    extend(reach, taken);
    extend(reach, put);
    return logRatio + Math.log((placing * choices) / choicesOf(state, put));
  }

  /** Where every slot has a row, spares make up the difference in breaks. */
  private chooseMove(random: Random): void {
    const { taken, put } = this;
    const move = MOVES[random.categorical(this.weights)];
    taken.breaks = move[0];
    put.breaks = move[1];
    const slots = this.prior.counting === 'spares' ? Math.max(1, taken.breaks, put.breaks) : 0;
    taken.spares = Math.max(0, slots - taken.breaks);
    put.spares = Math.max(0, slots - put.breaks);
  }

  /** Returns the log density with which the slots' steps within the spikes would be put back. */
  private takeOut(state: Regimes, random: Random): number {
    const { taken } = this;
    const first = random.integer(countOf(state, true) - taken.breaks + 1);
    let logDensity = 0;
    for (let i = 0; i < taken.breaks + taken.spares; i++) {
      const isBreak = i < taken.breaks;
      const k = nth(state, isBreak, isBreak ? first : random.integer(countOf(state, false)));
      taken.rows[i] = state.starts[k];
      taken.masks[i] = state.masks[k];
      logDensity += this.logSpikeDensity(state.masks[k]);
      state.remove(k);
    }
    return logDensity;
  }

  private drawSlots(kept: Regimes, scan: Scan, random: Random): boolean {
    const { taken, put, rows, masks } = this;
    for (let i = 0; i < put.breaks + put.spares; i++) {
      const isBreak = i < put.breaks;
      if (isBreak && i === 1) {
        put.rows[1] = drawPartner(scan, put.rows[0], random);
      } else {
        this.anchor(isBreak, taken, kept);
        put.rows[i] = rows.draw(scan, random);
      }
      if (put.rows[i] < 1 || put.rows[i] >= kept.rows) return false;
      put.masks[i] = isBreak ? masks.draw(parentOf(put, i, taken), scan, put.rows[i], random) : 0;
      if (isBreak && put.masks[i] === 0) return false;
    }
    return true;
  }

  /** The probability that `drawSlots` gives `slots`, in any order, after `replaced` were taken out. */
  private probability(slots: Slots, replaced: Slots, kept: Regimes, scan: Scan): number {
    const { rows, masks } = this;
    let probability = slots.spares === 2 ? 2 : 1;
    for (let i = 0; i < slots.breaks + slots.spares; i++) {
      const isBreak = i < slots.breaks;
      if (isBreak && i === 1) {
        probability *= partnerProbability(scan, slots.rows[0], slots.rows[1]);
      } else {
        this.anchor(isBreak, replaced, kept);
        probability *= rows.probability(scan, slots.rows[i]);
      }
      if (isBreak)
        probability *= masks.probability(
          slots.masks[i],
          parentOf(slots, i, replaced),
          scan,
          slots.rows[i],
        );
    }
    return probability;
  }

  /** A break is proposed near those that it replaces. Otherwise, the prior favours rows near other slots. */
  private anchor(isBreak: boolean, replaced: Slots, kept: Regimes): void {
    const { rows } = this;
    rows.clearAnchors();
    if (isBreak && replaced.breaks > 0)
      for (let i = 0; i < replaced.breaks; i++) rows.addAnchor(replaced.rows[i]);
    else for (let k = 0; k <= kept.count; k++) rows.addAnchor(kept.starts[k]);
  }

  /** Draws the steps within the spikes uniformly, and returns minus their log density. */
  private putIn(state: Regimes, random: Random): number {
    const { put } = this;
    const { width, breaking, changes } = this.prior;
    let logDensity = 0;
    for (let i = 0; i < put.breaks + put.spares; i++) {
      const k = state.insert(put.rows[i], put.masks[i]);
      if (k === 0) return -Infinity;
      state.values.fill(0, k * width, (k + 1) * width);
      for (let b = 0; changes && b < breaking.length; b++) {
        const { low, high } = changes[breaking[b]];
        state.values[k * width + breaking[b]] = low + (high - low) * random.uniform();
      }
      logDensity += this.logSpikeDensity(put.masks[i]);
    }
    return -logDensity;
  }

  private logSpikeDensity(mask: number): number {
    const { breaking, changes } = this.prior;
    let total = 0;
    for (let b = 0; changes && b < breaking.length; b++) {
      const j = breaking[b];
      if (((mask >> j) & 1) === 0) total -= Math.log(changes[j].high - changes[j].low);
    }
    return total;
  }
}

/** The second break of a pair takes after the first, and the first after the break that it replaces. */
function parentOf(slots: Slots, i: number, replaced: Slots): number {
  if (i === 1) return slots.masks[0];
  return replaced.breaks > 0 ? replaced.masks[0] : 0;
}

/** In how many ways so many neighbouring breaks, and so many spares, can be picked from a state. */
function choicesOf(state: Regimes, { breaks, spares }: Slots): number {
  const allBreaks = countOf(state, true);
  const allSpares = state.count - 1 - allBreaks;
  const ofBreaks = breaks === 0 ? 1 : Math.max(0, allBreaks - breaks + 1);
  return (
    ofBreaks * (spares === 0 ? 1 : spares === 1 ? allSpares : (allSpares * (allSpares - 1)) / 2)
  );
}

function countOf({ count, masks }: Regimes, isBreak: boolean): number {
  let found = 0;
  for (let k = 1; k < count; k++) if ((masks[k] !== 0) === isBreak) found++;
  return found;
}

/** The segment that the nth break, or the nth spare, opens. */
function nth({ masks }: Regimes, isBreak: boolean, n: number): number {
  let k = 0;
  for (let left = n; left >= 0;) if ((masks[++k] !== 0) === isBreak) left--;
  return k;
}

/** A pair with another break between them could not be taken out again. */
function areNeighbours(state: Regimes, { breaks, rows }: Slots): boolean {
  if (breaks < 2) return true;
  let k = state.segmentOf(rows[0]) + 1;
  while (state.masks[k] === 0) k++;
  return state.starts[k] === rows[1];
}

function extend(reach: Reach, { breaks, rows, masks }: Slots): void {
  for (let i = 0; i < breaks; i++) {
    reach.rows[reach.count++] = rows[i];
    reach.parameters |= masks[i];
  }
}
