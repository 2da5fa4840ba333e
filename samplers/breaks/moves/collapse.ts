// Collapsed steps (after Liu 1994) for breaks in the locations, with every location integrated out. Weak
// breaks that only pay off together come and go this way, since each is soon found given the other.
//
// Proposal: a part of the structure is set aside, `Gains` gives a mass m to each way of filling its place,
// and one is drawn. All the locations then come from `Laplace`.
// - `relocate` sets aside one break, or else a spare or nothing. Its place is filled by no break, or by a
//   break in one or two locations at its own row or a candidate. The draw is in proportion to m, times the
//   chance that the result would be set aside again, over its chance of being on offer.
// - `pair` does the same in a renewal with up to two breaks at once, and two marks between them.
// - `select` sets aside the locations' marks at two neighbouring breaks, and draws among all their subsets
//   in proportion to m, as in stochastic search variable selection (George and McCulloch 1997).
// The mass of adding nothing is weighed by `eagerness`.
// Ratio: those chances cancel, which leaves m(old) / m(new), times the ratio of the levels' proposals.
import type { Random } from 'breakwise';
import { packedIndex } from 'breakwise/numerics';
import type { BreakPrior } from '../prior/prior.js';
import type { Structure } from '../structure.js';
import { eagerness } from './eagerness.js';
import { Gains, MOST_ADDED, MOST_SCORED } from './gains.js';
import type { Laplace } from './laplace.js';
import type { Ground } from './move.js';
import { SlotProposal } from './slot-proposal.js';

/** Room for candidates, far above their expected number. */
const MOST_ROWS = 128;
/** Factors on the candidates' rates, for one break and for a pair. */
const DENSITY = 0.7;
const PAIR_DENSITY = 0.35;
/** How often no break, one and two are set aside. */
const TAKEN = [0.3, 0.35, 0.35];
/** The most marks that are selected at two breaks together. */
const MOST_SELECTED = 4;

export class CollapsedSteps {
  /** The groups that are a single location, and those that a move scores, with their parameters. */
  readonly singles: number[];
  private readonly groups: Int32Array;
  private readonly chosen: Int32Array;
  private readonly gains: Gains;
  private readonly spares: SlotProposal;
  private readonly rows = new Int32Array(MOST_ROWS);
  /** For each way of filling a place: log m, and its weight in the draw. Sets of groups are numbered by their bits. */
  private readonly logMasses = new Float64Array(1 + packedIndex(MOST_ADDED, 0));
  private readonly weights = this.logMasses.slice();

  constructor(
    private readonly prior: BreakPrior,
    private readonly laplace: Laplace,
  ) {
    const { locations } = prior;
    this.singles = prior.problem.groups.flatMap((members, g) =>
      prior.isSparse && members.length === 1 && locations.includes(members[0]) ? [g] : [],
    );
    this.groups = new Int32Array(Math.min(MOST_SCORED, this.singles.length));
    this.chosen = this.groups.slice();
    this.gains = new Gains(prior, locations);
    this.spares = new SlotProposal(prior);
  }

  relocate(from: Structure, to: Structure, ground: Ground, random: Random): number {
    const { counting, slots } = this.prior.rows;
    const isBreak = counting === 'fixed' || random.uniform() < 0.5;
    const takesSlot = isBreak || counting === 'spares';
    const choices = takesSlot ? from.countOf(isBreak) : slots + 1 - from.count;
    if (choices === 0) return NaN;
    const k = takesSlot ? from.nth(isBreak, random.integer(choices)) : 0;
    this.chooseGroups(random);
    // Option 0 is no break, and the first row on offer is a break's own.
    const old = isBreak ? this.takeMarks(to, k) : 0;
    if (isBreak && (to.marked[k] > 0 || from.marked[k] > 2)) return NaN;
    if (takesSlot) to.remove(k);
    if (!this.gains.fit(to, ground)) return NaN;

    const options = this.weighBreaks(to, isBreak ? from.starts[k] : 0, ground, random);
    if (options < 0) return NaN;
    const spareRow = this.weighNone(to, isBreak ? 0 : from.starts[k], ground, random);
    const option = this.drawOption(Math.max(1, options), random);
    if (option === old) return NaN;
    if (option > 0 || counting === 'spares') {
      const slot = to.insert(option > 0 ? this.rows[option >> this.groups.length] : spareRow);
      if (slot === 0) return NaN;
      if (takesSlot) to.takeSpikes(slot, from, k);
      this.putMarks(to, slot, option);
    }
    return this.conclude(from, to, old, option, ground, random);
  }

  pair(from: Structure, to: Structure, ground: Ground, random: Random): number {
    const { gains, weights, logMasses, prior } = this;
    const bits = this.chooseGroups(random);
    const taken = random.categorical(TAKEN);
    const own: number[][] = [];
    for (let i = 0; i < taken; i++) {
      const breaks = this.pureBreaks(to);
      if (breaks.length === 0) return NaN;
      const k = breaks[random.integer(breaks.length)];
      this.groups.forEach((g, a) => to.isMarked(k, g) && own.push([to.starts[k], a]));
      to.remove(k);
    }
    const candidates = ground.candidates[this.groups[random.integer(bits)]];
    const offered = new Set(own.map(([row]) => row));
    for (let row = 0; (row = candidates.next(row, to.rows, PAIR_DENSITY, random)) < to.rows;)
      offered.add(row);
    const rows = Int32Array.from(offered).sort();
    if (own.length > 2 || rows.length * bits > MOST_ADDED || !gains.fit(to, ground)) return NaN;

    const kept = this.pureBreaks(to).length;
    const logPicked = [1, kept + 1, ((kept + 1) * (kept + 2)) / 2].map((ways, i) =>
      Math.log(TAKEN[i] / ways),
    );
    const logPlaces = Float64Array.from(rows, (row) => this.logPlace(to, row));
    const logOffered = Float64Array.from(rows, (row) => candidates.logInclusion(row, PAIR_DENSITY));
    gains.reset();
    for (const row of rows) gains.add(row, this.chosen, ground);
    weights[0] = (logMasses[0] = Math.log(eagerness(this.prior, to, ground))) + logPicked[0];
    let options = 1;
    for (let a = 0; a < rows.length * bits; a++) {
      for (let b = 0, i = Math.floor(a / bits); b <= a; b++, options++) {
        const j = Math.floor(b / bits);
        const second =
          j === i ? 0 : rows[i] - rows[j] < prior.rows.spacing ? -Infinity : logPlaces[j];
        logMasses[options] = logPlaces[i] + second + gains.ofPair(a, b);
        const logChance = j === i ? logPicked[1] : logPicked[2] - logOffered[j];
        weights[options] = logMasses[options] + logChance - logOffered[i];
      }
    }
    const jumps = own.map(([row, a]) => rows.indexOf(row) * bits + a);
    const old = taken === 0 ? 0 : 1 + packedIndex(Math.max(...jumps), Math.min(...jumps));
    const option = this.drawOption(options, random);
    if (option === old) return NaN;
    const last = Math.floor((Math.sqrt(8 * option - 7) - 1) / 2);
    for (const jump of option === 0 ? [] : [last, option - 1 - packedIndex(last, 0)]) {
      const row = rows[Math.floor(jump / bits)];
      const k = to.insert(row) || to.segmentOf(row);
      if (to.starts[k] !== row) return NaN;
      to.mark(k, this.groups[jump % bits], true);
    }
    return this.conclude(from, to, old, option, ground, random);
  }

  select(from: Structure, to: Structure, ground: Ground, random: Random): number {
    const { gains, weights, logMasses } = this;
    const breaks = from.countOf(true);
    if (breaks === 0) return NaN;
    const first = random.integer(Math.max(1, breaks - 1));
    const [k, next] = [from.nth(true, first), breaks > 1 ? from.nth(true, first + 1) : 0];
    const bits = this.chooseGroups(random);
    const old = this.takeMarks(to, k) | (next && this.takeMarks(to, next) << bits);
    if (!gains.fit(to, ground)) return NaN;
    gains.reset().add(to.starts[k], this.chosen, ground);
    if (next) gains.add(to.starts[next], this.chosen, ground);
    const options = 1 << (next ? 2 * bits : bits);
    gains.ofSubsets(MOST_SELECTED, logMasses.fill(-Infinity, 0, options), 0);
    logMasses[0] = Math.log(eagerness(this.prior, to, ground));
    for (let set = 0; set < options; set++) {
      // Both stay breaks, so that the way back picks them as readily.
      const isEmpty =
        (!to.marked[k] && set % (1 << bits) === 0) ||
        (next && !to.marked[next] && set >> bits === 0);
      weights[set] = isEmpty ? -Infinity : logMasses[set];
    }
    const option = this.drawOption(options, random);
    if (option === old) return NaN;
    this.putMarks(to, k, option);
    if (next) this.putMarks(to, next, option >> bits);
    return this.conclude(from, to, old, option, ground, random);
  }

  private conclude(
    from: Structure,
    to: Structure,
    old: number,
    option: number,
    ground: Ground,
    random: Random,
  ): number {
    const { reach } = this.laplace;
    const logRatio = this.logMasses[old] - this.logMasses[option];
    if (!Number.isFinite(logRatio + this.weights[0])) return NaN;
    reach.clear().add(this.prior.locations).addRows(0, from.rows);
    return logRatio + this.laplace.refit(from, to, ground, random);
  }

  /** Picks the groups to score, and returns how many they are. */
  private chooseGroups(random: Random): number {
    const { groups, singles } = this;
    for (let i = 0, a = 0; a < groups.length; i++) {
      if (random.uniform() * (singles.length - i) >= groups.length - a) continue;
      this.chosen[a] = this.prior.problem.groups[singles[i]][0];
      groups[a++] = singles[i];
    }
    return groups.length;
  }

  /** The segments at which only those groups break. */
  private pureBreaks(structure: Structure): number[] {
    const found: number[] = [];
    for (let k = 1; k < structure.count; k++) {
      let marks = 0;
      for (const group of this.groups) marks += +structure.isMarked(k, group);
      if (marks === structure.marked[k]) found.push(k);
    }
    return found;
  }

  /** What a break at a row adds to a structure's log prior, beyond its marks. */
  private logPlace(structure: Structure, row: number): number {
    const { rows, logSlot } = this.prior;
    return rows.logSplit(structure, row) + rows.logWeight(row) + logSlot;
  }

  /** Unmarks those groups at segment k, and returns the set that was marked. */
  private takeMarks(structure: Structure, k: number): number {
    let set = 0;
    for (let a = 0; a < this.groups.length; a++) {
      set |= +structure.isMarked(k, this.groups[a]) << a;
      structure.mark(k, this.groups[a], false);
    }
    return set;
  }

  private putMarks(structure: Structure, k: number, set: number): void {
    for (let a = 0; a < this.groups.length; a++)
      structure.mark(k, this.groups[a], (set >> a) % 2 === 1);
  }

  /** Weighs every break at the `own` row, if there is one, and at fresh candidates. Returns their number, or −1. */
  private weighBreaks(others: Structure, own: number, ground: Ground, random: Random): number {
    const { chosen, gains, rows, logMasses, weights } = this;
    const candidates = ground.candidates[this.groups[random.integer(chosen.length)]];
    let count = 0;
    if (own > 0) rows[count++] = own;
    for (let row = 0; (row = candidates.next(row, others.rows, DENSITY, random)) < others.rows;) {
      if (row !== own) rows[count++] = row;
      if (count === MOST_ROWS) return -1;
    }
    const sets = 1 << chosen.length;
    const logPicked = -Math.log(others.countOf(true) + 1);
    logMasses.fill(-Infinity, 0, count * sets);
    for (let i = 0, at = 0; i < count; i++, at += sets) {
      const row = rows[i];
      const logPlace = this.logPlace(others, row);
      const logOffered = candidates.logInclusion(row, DENSITY);
      gains.reset().add(row, chosen, ground);
      gains.ofSubsets(2, logMasses, at);
      logMasses[at] = -Infinity;
      for (let option = at; option < at + sets; option++)
        weights[option] = (logMasses[option] += logPlace) + logPicked - logOffered;
    }
    return count * sets;
  }

  /** Weighs no break. Where that is a spare, it lies at the `own` row or at one drawn here, which is returned. */
  private weighNone(others: Structure, own: number, ground: Ground, random: Random): number {
    const { logMasses, weights, spares } = this;
    const { counting } = this.prior.rows;
    logMasses[0] = Math.log(eagerness(this.prior, others, ground));
    weights[0] = counting === 'fixed' ? -Infinity : logMasses[0];
    if (counting !== 'spares') return 0;
    spares.rows = others.rows;
    const row = own || spares.drawSpareRow(others, random);
    const isInside = row > 0 && row < others.rows;
    logMasses[0] += isInside ? this.prior.rows.logSplit(others, row) : -Infinity;
    const offered = spares.spareProbability(row, others) * (others.countOf(false) + 1);
    weights[0] = logMasses[0] - Math.log(offered);
    return row;
  }

  /** Turns the log weights into weights, which are NaN if none is finite, and draws. */
  private drawOption(count: number, random: Random): number {
    const { weights } = this;
    let peak = -Infinity;
    for (let option = 0; option < count; option++)
      if (weights[option] > peak) peak = weights[option];
    for (let option = 0; option < count; option++)
      weights[option] = weights[option] < peak - 40 ? 0 : Math.exp(weights[option] - peak);
    return random.categorical(weights, count);
  }
}
