import type { Random } from 'breakwise';
import type { BreakPrior } from '../break-prior.js';
import { LocalFit, Reach, type Ground } from './local-fit.js';
import type { Regimes } from './regimes.js';
import { StructureProposal } from './structure.js';

/** The share of jumps that redraw the levels of every parameter, and not only of those that break. */
const WIDE_JUMPS = 0.1;
/** The share of flips that pick two parameters, so that one can take over from another. */
const DOUBLE_FLIPS = 0.3;

/**
 * The proposals. Each edits `to`, a copy of `from`, and returns the log of the reverse proposal's
 * density over its own.
 */
export class Moves {
  private readonly structure: StructureProposal;
  private readonly local: LocalFit;
  private readonly reach = new Reach();
  private readonly everything: number;

  constructor(private readonly prior: BreakPrior) {
    this.structure = new StructureProposal(prior);
    this.local = new LocalFit(prior);
    this.everything = 2 ** prior.width - 1;
  }

  /** A new structure, with the levels that it touches drawn from a fit. */
  jump(from: Regimes, to: Regimes, ground: Ground, random: Random): number {
    const logRatio = this.structure.propose(to, this.reach, ground.scan, random);
    if (logRatio === -Infinity || this.reach.count === 0) return logRatio;
    return logRatio + this.refit(from, to, ground, random);
  }

  /** One or two parameters start or cease to break at a slot, which keeps its row. */
  flip(from: Regimes, to: Regimes, ground: Ground, random: Random): number {
    const { reach } = this;
    const { breaking, changes, width, counting } = this.prior;
    if (!changes) return -Infinity;
    const k = 1 + random.integer(to.count - 1);
    let logRatio = 0;
    reach.parameters = 0;
    for (let left = random.uniform() < DOUBLE_FLIPS ? 2 : 1; left > 0; left--) {
      const j = breaking[random.integer(breaking.length)];
      const { low, high } = changes[j];
      if ((reach.parameters >> j) & 1) continue;
      logRatio += (to.isHead(k, j) ? 1 : -1) * Math.log(high - low);
      to.values[k * width + j] = low + (high - low) * random.uniform();
      reach.parameters |= 1 << j;
    }
    to.masks[k] ^= reach.parameters;
    if (to.masks[k] === 0 && counting === 'fixed') return -Infinity;
    reach.count = 1;
    reach.rows[0] = to.starts[k];
    return logRatio + this.refit(from, to, ground, random);
  }

  /** Draws the levels within reach for a new structure. */
  private refit(from: Regimes, to: Regimes, ground: Ground, random: Random): number {
    const { reach, local } = this;
    if (random.uniform() < WIDE_JUMPS) reach.parameters = this.everything;
    local.fit(from, reach, ground);
    const back = local.logDensity(from);
    local.fit(to, reach, ground);
    return back - local.draw(to, random);
  }

  /** The levels of one segment's runs, drawn afresh from a fit. */
  redraw(from: Regimes, to: Regimes, ground: Ground, random: Random): number {
    this.fitSegment(from, this.everything, ground, random);
    return this.local.logDensity(from) - this.local.draw(to, random);
  }

  /** A random walk on those levels, or on one. Its scale varies widely, so it works where the fit is poor. */
  walk(from: Regimes, to: Regimes, ground: Ground, random: Random): number {
    const parameters = random.uniform() < 0.5 ? this.everything : 1 << random.integer(from.width);
    this.fitSegment(from, parameters, ground, random);
    this.local.shake(to, anyScale(random), random);
    return 0;
  }

  /** A random walk on one step within a spike. */
  nudge(to: Regimes, random: Random): number {
    const { breaking, changes, width } = this.prior;
    const k = random.integer(to.count);
    const j = breaking[random.integer(breaking.length)];
    if (!changes || to.isHead(k, j)) return -Infinity;
    to.values[k * width + j] +=
      ((changes[j].high - changes[j].low) * anyScale(random) * random.normal()) / 4;
    return 0;
  }

  /** Half the time a segment is picked by its length, and otherwise all alike. */
  private fitSegment(state: Regimes, parameters: number, ground: Ground, random: Random): void {
    const { reach } = this;
    reach.parameters = parameters;
    reach.count = 1;
    reach.rows[0] =
      random.uniform() < 0.5
        ? random.integer(state.rows)
        : state.starts[random.integer(state.count)];
    this.local.fit(state, reach, ground);
  }
}

/** Mostly near 2, the best scale for a random walk, with tails over several orders of magnitude. */
function anyScale(random: Random): number {
  return 2 * Math.exp((random.uniform() < 0.5 ? 0.3 : 2.5) * random.normal());
}
