// Resegmenting: a block update of all one group's breaks, by forward filtering and backward sampling
// (Fearnhead 2006) on a random subset of the rows (as in Rao and Teh 2013). One move can trade any breaks
// for any others, which is what crosses between modes.
//
// Proposal: candidate rows are a Poisson process with the scan's rates, joined by the group's present
// breaks. A subset T of them is drawn with probability w(T) / Z, divided by each member's chance of
// being a candidate, where w is the rows' prior times the runs' evidences. Its levels come from `Laplace`.
// Ratio: the chances cancel against those of the two sets of candidates, which leaves
// [w(old) / Z] / [w(new) / Z], times the ratio of the levels' proposals.
import type { Random } from 'breakwise';
import type { BreakPrior } from '../prior/prior.js';
import { Structure } from '../structure.js';
import { hiddenShifts, type HiddenShifts } from '../surface/hidden-shifts.js';
import type { Shape } from '../surface/shape.js';
import { Gaps, MOST_LOOSE } from './gaps.js';
import type { Laplace } from './laplace.js';
import { Lattice } from './lattice.js';
import type { Ground } from './move.js';
import { Nodes, type Window } from './nodes.js';
import { RunScores } from './runs.js';

/** The narrowest window reaches this many rows either way. */
const LEAST_REACH = 15;
/** A leap's mean size is this many times 1 / √n, or a few standard errors. A far one's is mostly near 1. */
const LEAP = 2.5;
/** The share of leaps towards weaker lags, from a structure without breaks in the group. The others can seldom find any. */
const WEAKER = 0.9;

export class Resegmentation {
  private readonly gaps: Gaps;
  private readonly nodes: Nodes;
  private readonly lattice: Lattice;
  private readonly anchored: Uint8Array;
  /** What a segmentation adds to each parameter that it takes from the chain. */
  private readonly shifts: Float64Array;
  private readonly cleared: Structure;
  private scores?: { shape: Shape; runs: RunScores[] };
  private hidden?: HiddenShifts & { rows: number };
  private loose = 0;

  constructor(
    private readonly prior: BreakPrior,
    private readonly laplace: Laplace,
  ) {
    this.gaps = new Gaps(prior.rows, prior.problem.likelihood.rows);
    this.nodes = new Nodes(prior);
    this.lattice = new Lattice(this.nodes, this.gaps);
    this.anchored = new Uint8Array(prior.rows.slots + 1);
    this.shifts = new Float64Array(prior.problem.parameters.length);
    this.cleared = new Structure(prior.problem);
  }

  /** Redraws a group's breaks and levels within a window, given every other parameter. */
  propose(
    from: Structure,
    to: Structure,
    group: number,
    window: Window,
    ground: Ground,
    random: Random,
  ): number {
    if (!this.prepare(from, group, window, ground, random)) return NaN;
    if (!this.drawBreaks(from, to, group, random)) return NaN;
    // Most segmentations find no break where there was none.
    if (marksIn(from, group, window).length + marksIn(to, group, window).length === 0) return NaN;
    const logRatio = this.logBreaks(from, group) - this.logBreaks(to, group);
    this.laplace.reach.clear().add(this.prior.problem.groups[group]);
    this.laplace.reach.addRows(window.from, window.to - 1);
    return logRatio + this.laplace.refit(from, to, ground, random);
  }

  /**
   * A mode jump (after Tjelmeland and Hegstad 2001). Shifts in a level and strong persistence explain the
   * same data: given persistent lags no shift is needed, and given the shifts the lags are weak. So this
   * segments a group as if the other locations were moved by u times their distance from their priors,
   * and then refits them all. The way back takes −u, with its own Z.
   * A far leap moves them from the fit without breaks instead, and never beyond it.
   * Ratio: that of resegmenting, times p(−u | new) / p(u | old).
   */
  leap(
    from: Structure,
    to: Structure,
    group: number,
    isFar: boolean,
    ground: Ground,
    random: Random,
  ): number {
    const { reach } = this.laplace;
    const size = isFar
      ? Math.cbrt(random.uniform())
      : (LEAP * random.exponential()) / Math.sqrt(from.rows);
    const window = everywhere(from.rows);
    const chanceOf = (u: number, structure: Structure): number => {
      const weaker = marksIn(structure, group, window).length > 0 ? 0.5 : WEAKER;
      return u < 0 ? weaker : 1 - weaker;
    };
    const u = random.uniform() < chanceOf(-1, from) ? -size : size;
    const grounds = isFar ? this.farGrounds(group, from.rows, ground) : [ground, ground];
    const [there, back] = u < 0 ? grounds : grounds.reverse();
    if (!this.prepare(from, group, window, there, random, u, isFar)) return NaN;
    if (!this.drawBreaks(from, to, group, random)) return NaN;
    // Plain resegmenting serves as well where the number of breaks stays.
    if (marksIn(to, group, window).length === marksIn(from, group, window).length) return NaN;
    const forth = this.logBreaks(to, group) + Math.log(chanceOf(u, from) / chanceOf(-u, to));
    reach.clear().add(this.prior.locations).addRows(0, from.rows);
    // An expanded surface knows nothing of the scales so far from its pilot.
    if (isFar && ground.guide.isExact) reach.addAll();
    const logRatio = this.laplace.refit(from, to, there, random, back) - forth;
    if (Number.isNaN(logRatio) || !this.filter(to, group, back, -u, isFar)) return NaN;
    return logRatio + this.logBreaks(from, group);
  }

  /**
   * Hands an episode from one group to another, which has no break there: the giver's breaks in a window
   * around one of them are cleared, and the taker is segmented in it. A burst of variance can so become
   * steps in the intercept, with no path through the poor structures between the two. The way back clears
   * the taker, and has its own Z. Any of the giver's breaks in the window could have picked it.
   */
  handOver(
    from: Structure,
    to: Structure,
    giver: number,
    taker: number,
    ground: Ground,
    random: Random,
  ): number {
    const { rows } = from;
    const all = marksIn(from, giver, everywhere(rows));
    if (all.length === 0) return NaN;
    const reach = Math.ceil(LEAST_REACH * (rows / LEAST_REACH) ** (0.8 * random.uniform() ** 2));
    const centre =
      from.starts[all[random.integer(all.length)]] + random.integer(2 * reach + 1) - reach;
    const windowFor = (group: number): Window => around(centre, reach, group, rows, ground);
    const window = windowFor(taker);
    if (marksIn(from, taker, window).length > 0) return NaN;
    const logPicked = (structure: Structure, group: number): number =>
      Math.log(
        marksIn(structure, group, window).length /
          marksIn(structure, group, everywhere(rows)).length,
      );
    const filterOn = (slots: Structure, given: Structure, group: number): boolean => {
      const fits = this.nodes.choose(slots, group, this.anchored, windowFor(group), ground, random);
      return fits && this.filter(given, group, ground);
    };
    const without = (structure: Structure, group: number): Structure => {
      this.cleared.copy(structure);
      for (const k of marksIn(structure, group, window)) this.cleared.mark(k, group, false);
      return this.cleared;
    };

    this.loosen(from, giver, window, random);
    const cleared = without(from, giver);
    if (!filterOn(cleared, cleared, taker) || !this.drawBreaks(cleared, to, taker, random))
      return NaN;
    const forth = this.logBreaks(to, taker) + logPicked(from, giver);
    const back = logPicked(to, taker);
    if (!(back > -Infinity)) return NaN;
    this.laplace.reach
      .clear()
      .addGroup(giver)
      .addGroup(taker)
      .addRows(window.from, window.to - 1);
    const logRatio = this.laplace.refit(from, to, ground, random);
    if (Number.isNaN(logRatio) || !filterOn(from, without(to, taker), giver)) return NaN;
    return logRatio + back + this.logBreaks(from, giver) - forth;
  }

  /** Chooses the slots that may move and the candidates, and filters. Returns false if nothing can be drawn. */
  prepare(
    from: Structure,
    group: number,
    window: Window,
    ground: Ground,
    random: Random,
    u = 0,
    isFar = false,
  ): boolean {
    this.loosen(from, group, window, random);
    const fits = this.nodes.choose(from, group, this.anchored, window, ground, random);
    return fits && this.filter(from, group, ground, u, isFar);
  }

  /** Gives the loose slots new rows, and the group new marks. They keep their spikes, in order. False if too many. */
  drawBreaks(from: Structure, to: Structure, group: number, random: Random): boolean {
    const { nodes, lattice, anchored } = this;
    lattice.sample(random);
    const nextOf = (isAnchor: number, after: number): number => {
      let k = after + 1;
      while (k < from.count && anchored[k] !== isAnchor) k++;
      return k;
    };
    let left = lattice.looseCount;
    to.count = 1 + left + nodes.anchorCount;
    if (to.count > this.prior.rows.slots + 1) return false;
    for (let k = 1, anchor = nextOf(1, 0), donor = 0, node = 0; k < to.count; k++) {
      if (left > 0 && lattice.looseRows[left - 1] < from.starts[anchor]) {
        to.clear(k);
        to.starts[k] = lattice.looseRows[--left];
        if (to.hasSpikes) to.takeSpikes(k, from, (donor = nextOf(0, donor)));
      } else {
        to.place(k, from, anchor);
        anchor = nextOf(1, anchor);
      }
      node = nodes.at(to.starts[k], node);
      to.mark(k, group, nodes.rows[node] === to.starts[k] && lattice.isBreak[node] === 1);
    }
    to.starts[to.count] = from.rows;
    return true;
  }

  /**
   * log w / Z of a structure's breaks. A path too improbable for the lattice to hold gives NaN, which
   * rejects the move in both directions.
   */
  logBreaks(structure: Structure, group: number): number {
    const { nodes, lattice } = this;
    const { closed, open, stride } = this.gaps;
    const { count, starts } = structure;
    let logPath = 0;
    let logBoosts = 0;
    for (let k = 1, from = 0; k <= count; k++) {
      logPath += Math.log((k < count ? closed : open)[(starts[k] - starts[k - 1]) * stride]);
      if (k < count && !structure.isMarked(k, group)) continue;
      const to = nodes.at(starts[k], from);
      logPath += nodes.score(from, to) + nodes.logCosts[to];
      logBoosts += nodes.logBoosts[to];
      if (logPath + logBoosts < lattice.nodeScales[to] - 600) return NaN;
      from = to;
    }
    return logPath - lattice.logTotal;
  }

  /** What a far leap stands on, towards weaker lags and then towards stronger. Both have the same candidates. */
  private farGrounds(group: number, rows: number, ground: Ground): Ground[] {
    if (this.hidden?.rows !== rows)
      this.hidden = { rows, ...hiddenShifts(this.prior, group, ground.guide.shape, rows) };
    const { candidates, surrogate } = this.hidden;
    const usual = { ...ground, candidates: ground.candidates.with(group, candidates) };
    const { guide = ground.guide, power = 1 } = surrogate ?? {};
    return [{ ...usual, guide, exponent: power * ground.exponent }, usual];
  }

  /**
   * The slots that may move are the spares, and the group's own breaks in the window. Where slots are
   * counted, a random few of them may: a move keeps their number, so its reverse chooses as readily.
   */
  private loosen(structure: Structure, group: number, { from, to }: Window, random: Random): void {
    const { count, starts, marked } = structure;
    const { anchored } = this;
    this.loose = 0;
    for (let k = 1; k < count; k++) {
      const own = starts[k] >= from && starts[k] < to && structure.isMarked(k, group);
      anchored[k] = +(marked[k] > +own || this.prior.rows.isKnown(starts[k], structure.rows));
      if (this.gaps.stride > 1) this.loose += 1 - anchored[k];
    }
    while (this.loose > MOST_LOOSE) {
      const k = 1 + random.integer(count - 1);
      this.loose -= 1 - anchored[k];
      anchored[k] = 1;
    }
  }

  /** Weighs the nodes that were last chosen, given a structure's other parameters. */
  filter(given: Structure, group: number, ground: Ground, u = 0, isFar = false): boolean {
    const { shape } = ground.guide;
    if (this.scores?.shape !== shape) this.scores = { shape, runs: [] };
    const runs = (this.scores.runs[group] ??= new RunScores(this.prior, group, shape));
    for (const j of this.prior.locations) {
      const { centre } = this.prior.problem.parameters[j].prior;
      const distance = shape.levels[j] - (isFar ? (this.hidden?.levels[j] ?? centre) : centre);
      this.shifts[j] = isFar
        ? shape.levels[j] + Math.min(u, 0) * distance - given.values[j]
        : u * distance;
    }
    this.nodes.measure(given, runs, this.shifts, ground);
    return this.lattice.filter(this.loose);
  }
}

export function everywhere(rows: number): Window {
  return { from: 1, to: rows, density: 1 };
}

/**
 * A part of the sample, with denser candidates. The errors of the runs' scores add up over the breaks that
 * change, so a window is accepted more often where there are many.
 */
export function somewhere(group: number, rows: number, ground: Ground, random: Random): Window {
  const candidates = ground.candidates[group];
  const widest = rows / 3;
  const reach = Math.ceil(widest * Math.min(0.1, LEAST_REACH / widest) ** (random.uniform() ** 2));
  const centre = candidates.draw(1, rows, random) + random.integer(reach) - (reach >> 1);
  return around(centre, reach, group, rows, ground);
}

function around(
  centre: number,
  reach: number,
  group: number,
  rows: number,
  ground: Ground,
): Window {
  const from = Math.min(rows - 1, Math.max(1, centre - reach));
  const to = Math.max(from + 1, Math.min(rows, centre + reach + 1));
  return { from, to, density: Math.min(20, 14 / ground.candidates[group].mass(from, to)) };
}

/** The segments at which a group breaks within a window. */
function marksIn(structure: Structure, group: number, { from, to }: Window): number[] {
  const found: number[] = [];
  for (let k = 1; k < structure.count && structure.starts[k] < to; k++)
    if (structure.starts[k] >= from && structure.isMarked(k, group)) found.push(k);
  return found;
}
