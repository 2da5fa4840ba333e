import type { Random, StepContext } from 'breakwise';
import { packedIndex } from 'breakwise/numerics';
import type { Candidates } from './candidates.js';
import { Gains, MOST_SCORED } from './gains.js';
import { STRIDE, type Gaps } from './gaps.js';
import type { LevelProposal } from './level-proposal.js';
import type { Move } from './moves.js';
import { everywhere } from './resegment.js';
import { Structure } from './structure.js';
import type { Target } from './target.js';

/** Room for candidates, far above their expected number. */
const MOST_ROWS = 128;
/** Breaks closer than this make an episode, which other moves serve better. */
const EPISODE = 40;
/** The readiness while every break in a coefficient belongs to an episode. */
const QUIET = 0.05;
/** A spare is this much less ready, and is proposed this much less often to match. */
const SPARE = 0.15;

/**
 * Nearly a Gibbs step for one slot, with every coefficient integrated out: the slot becomes a spare
 * anywhere, or a break in one or two coefficients at a candidate row or at its own. Weak breaks
 * that only pay off together come and go this way, since each is soon found given the other.
 */
export class Resiting implements Move {
  readonly name = 'resite';
  private readonly gains: Gains;
  /** The structure without spikes, and with the slot put after the last row. */
  private readonly others: Structure;
  private readonly chosen: Int32Array;
  private readonly pairs: number;
  private readonly rows = new Int32Array(MOST_ROWS);
  /** For each row and pair: the log mass of that break, and its weight among the candidates. */
  private readonly logMasses: Float64Array;
  private readonly weights: Float64Array;
  private readonly spareMasses: Float64Array;

  constructor(
    target: Target,
    levels: LevelProposal,
    private readonly gaps: Gaps,
    private readonly candidates: readonly Candidates[],
  ) {
    const { slots, changes, data } = target.problem;
    this.gains = new Gains(target, levels);
    this.others = new Structure(slots, changes);
    this.others.spikes.forEach(
      (_, at) => (this.others.spikes[at] = changes[at % changes.length].centre),
    );
    this.chosen = new Int32Array(Math.min(MOST_SCORED, data.width));
    this.pairs = packedIndex(this.chosen.length, 0);
    this.logMasses = new Float64Array(MOST_ROWS * this.pairs);
    this.weights = new Float64Array(MOST_ROWS * this.pairs + 1);
    this.spareMasses = new Float64Array(slots);
  }

  readiness(structure: Structure, slot: number): number {
    if (structure.inSlab[(slot + 1) * structure.count - 1]) return 0;
    return (structure.marks(slot) === 0 ? SPARE : 1) * (hasLastingBreak(structure) ? 1 : QUIET);
  }

  propose(structure: Structure, slot: number, context: StepContext, random: Random): number {
    const { chosen, pairs, logMasses } = this;
    const { inSlab, count } = structure;
    const pair = this.chooseCoefficients(structure, slot, random);
    this.setAside(structure, slot, context.rows);
    if (Number.isNaN(pair) || !this.gains.fit(this.others, context)) return NaN;

    const row = structure.rows[slot];
    const options = this.weighOptions(pair < 0 ? -1 : row, context.rows, random);
    if (options < 0) return NaN;
    const option = random.categorical(this.weights, options + 1);
    const back = pair < 0 ? Math.log(SPARE) + this.logPlace(row) : logMasses[pair];
    inSlab.fill(0, slot * count, (slot + 1) * count);
    if (option === options) {
      // Other moves serve a spare that stays one.
      if (pair < 0) return NaN;
      structure.rows[slot] = this.drawSpareRow(context.rows, random);
      return back - Math.log(SPARE) - this.logPlace(structure.rows[slot]);
    }
    structure.rows[slot] = this.rows[Math.floor(option / pairs)];
    let a = 0;
    while (packedIndex(a + 1, 0) <= option % pairs) a++;
    const b = (option % pairs) - packedIndex(a, 0);
    inSlab[slot * count + chosen[a]] = inSlab[slot * count + chosen[b]] = 1;
    return back - logMasses[option];
  }

  private setAside({ rows, inSlab, slots, count }: Structure, slot: number, end: number): void {
    const { others } = this;
    for (let k = 0; k < slots - 1; k++) others.rows[k] = rows[k < slot ? k : k + 1];
    others.rows[slots - 1] = end;
    for (let at = 0; at < inSlab.length; at++)
      others.inSlab[at] =
        at >= inSlab.length - count ? 0 : inSlab[at < slot * count ? at : at + count];
  }

  /** Picks the coefficients to score. Returns the slot's own pair among them, −1 for a spare, or NaN. */
  private chooseCoefficients(structure: Structure, slot: number, random: Random): number {
    const { chosen } = this;
    const width = structure.count - 1;
    let first = -1;
    let last = -1;
    for (let j = 0, a = 0; a < chosen.length; j++) {
      if (random.uniform() * (width - j) >= chosen.length - a) continue;
      if (structure.inSlab[slot * structure.count + j]) last = a;
      if (first < 0) first = last;
      chosen[a++] = j;
    }
    const marks = structure.marks(slot);
    if (marks === 0) return -1;
    return first >= 0 && marks === (first < last ? 2 : 1) ? packedIndex(last, first) : NaN;
  }

  /**
   * Weighs every break at the slot's `own` row, if it has one, and at fresh candidates, each divided
   * by its chance of being one. Returns their number, which is the index of the spare's weight, or −1.
   */
  private weighOptions(own: number, sampleRows: number, random: Random): number {
    const { chosen, gains, rows, logMasses, weights, pairs } = this;
    const candidates = this.candidates[chosen[random.integer(chosen.length)]].cover(sampleRows);
    const window = everywhere(sampleRows);
    let count = 0;
    if (own >= 0) rows[count++] = own;
    for (let row = 0; (row = candidates.next(row, window, random)) < sampleRows;) {
      if (row !== own) rows[count++] = row;
      if (count === MOST_ROWS) return -1;
    }
    let peak = (weights[count * pairs] = Math.log(SPARE * this.weighSpares()));
    for (let i = 0, option = 0; i < count; i++) {
      const logPlace = this.logPlace(rows[i]);
      const logInclusion = candidates.logInclusion(rows[i], window);
      gains.at(rows[i], chosen);
      for (let a = 0; a < chosen.length; a++) {
        for (let b = 0; b <= a; b++, option++) {
          logMasses[option] = logPlace + gains.of(chosen, a, b);
          weights[option] = logMasses[option] - logInclusion;
          if (weights[option] > peak) peak = weights[option];
        }
      }
    }
    for (let option = 0; option <= count * pairs; option++)
      weights[option] = Math.exp(weights[option] - peak);
    return Number.isFinite(peak) ? count * pairs : -1;
  }

  /** The log of the factor by which a slot at this row multiplies the prior of the others' rows. */
  private logPlace(row: number): number {
    const { rows, slots } = this.others;
    const { closed } = this.gaps;
    let next = 0;
    while (rows[next] < row) next++;
    const from = next > 0 ? rows[next - 1] : 0;
    const before = closed[(row - from) * STRIDE];
    if (next === slots - 1) return Math.log(before);
    return Math.log(
      (before * closed[(rows[next] - row) * STRIDE]) / closed[(rows[next] - from) * STRIDE],
    );
  }

  /** Adds that factor up over the rows of each gap, and returns the total. */
  private weighSpares(): number {
    const { rows, slots } = this.others;
    const { closed, open } = this.gaps;
    let total = 0;
    for (let k = 0, from = 0; k < slots; from = rows[k++]) {
      const at = (rows[k] - from) * STRIDE;
      total += this.spareMasses[k] = k < slots - 1 ? closed[at + 1] / closed[at] : open[at + 1];
    }
    return total;
  }

  private drawSpareRow(sampleRows: number, random: Random): number {
    const { gaps } = this;
    const { rows } = this.others;
    const gap = random.categorical(this.spareMasses);
    const from = gap > 0 ? rows[gap - 1] : 0;
    const table = rows[gap] === sampleRows ? gaps.open : gaps.closed;
    return from + gaps.firstSpare(table, rows[gap] - from, 1, random);
  }
}

/** Whether some coefficient breaks far from every other break. Slots need not be in order. */
function hasLastingBreak(structure: Structure): boolean {
  const { rows, inSlab, slots, count } = structure;
  for (let slot = 0; slot < slots; slot++) {
    if (structure.marks(slot) === inSlab[(slot + 1) * count - 1]) continue;
    let near = 0;
    for (let other = 0; other < slots; other++) {
      if (Math.abs(rows[other] - rows[slot]) < EPISODE && structure.marks(other) > 0) near++;
    }
    if (near === 1) return true;
  }
  return false;
}
