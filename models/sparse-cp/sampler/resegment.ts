import type { Random, StepContext } from 'breakwise';
import { applyChange, changeBetween } from '../prior.js';
import type { Candidates } from './candidates.js';
import { Gaps } from './gaps.js';
import { Lattice } from './lattice.js';
import { Nodes } from './nodes.js';
import { CoefficientRuns, VarianceRuns, type RunModel } from './run-models.js';
import type { Structure } from './structure.js';
import type { Target } from './target.js';

/** The most slots that one move places. Its cost grows with their square. */
const MOST_LOOSE = 8;

/**
 * Redraws all the breaks and levels of one parameter at once, given the other parameters. A few
 * dozen candidate rows are drawn beside the present breaks, and dynamic programming then samples
 * among all their subsets. One move can thus trade any breaks for any others, which is what crosses
 * between modes. Dividing by each row's chance of being a candidate keeps the posterior invariant.
 */
export class Resegment {
  private readonly gaps: Gaps;
  private readonly nodes: Nodes;
  private readonly lattice: Lattice;
  private readonly models: RunModel[];
  private readonly anchored: Uint8Array;

  constructor(
    private readonly target: Target,
    private readonly candidates: readonly Candidates[],
  ) {
    const { data, slots, durations, changes } = target.problem;
    this.gaps = new Gaps(durations, Math.min(slots, MOST_LOOSE), data.design.y.length);
    this.nodes = new Nodes(target.problem);
    this.lattice = new Lattice(this.nodes, this.gaps);
    this.models = changes.map((_, j) => {
      return j < data.width ? new CoefficientRuns(target, j) : new VarianceRuns(target);
    });
    this.anchored = new Uint8Array(slots);
  }

  /** Changes `structure` into a proposal, and returns log q(back) − log q(forth). */
  propose(structure: Structure, parameter: number, random: Random, context: StepContext): number {
    const { nodes, lattice, anchored } = this;
    const model = this.models[parameter];
    const candidates = this.candidates[parameter];
    const loose = this.loosen(structure, parameter, random);
    candidates.cover(context.rows);
    if (!nodes.choose(structure, parameter, anchored, candidates, context.rows, random)) return NaN;
    nodes.measure(structure, model, context);
    if (!lattice.filter(model, loose, structure.slots - loose)) return NaN;

    const back = this.traverse(structure, parameter);
    lattice.sample(model, random);
    for (let slot = 0, next = 0; slot < structure.slots; slot++) {
      if (!anchored[slot]) structure.rows[slot] = lattice.looseRows[next++];
    }
    if (!structure.order(context.rows)) return NaN;
    this.mark(structure, parameter);
    return back - this.traverse(structure, parameter, random);
  }

  /** Anchors the slots that other parameters use, and random others until few enough are loose. */
  private loosen(structure: Structure, parameter: number, random: Random): number {
    const { anchored } = this;
    let loose = 0;
    for (let slot = 0; slot < structure.slots; slot++) {
      anchored[slot] = +(
        structure.marks(slot) > structure.inSlab[slot * structure.count + parameter]
      );
      loose += 1 - anchored[slot];
    }
    while (loose > MOST_LOOSE) {
      const slot = random.integer(structure.slots);
      loose -= 1 - anchored[slot];
      anchored[slot] = 1;
    }
    return loose;
  }

  /** Marks the slots that the lattice drew as breaks. A spare that lands on such a row cannot exist. */
  private mark({ rows, inSlab, slots, count }: Structure, parameter: number): void {
    const { nodes } = this;
    for (let slot = 0, node = 0; slot < slots; slot++) {
      while (nodes.rows[node] < rows[slot]) node++;
      inSlab[slot * count + parameter] =
        nodes.rows[node] === rows[slot] ? this.lattice.isBreak[node] : 0;
    }
  }

  /**
   * The log density, up to the lattice's normalising constant and the candidates' chances, with
   * which this move proposes a structure. Given `random`, it first draws each run's level. A path
   * too improbable for the lattice to hold gives NaN, which rejects the move in both directions.
   */
  private traverse(structure: Structure, parameter: number, random?: Random): number {
    const { rows, inSlab, jumps, first, slots, count } = structure;
    const { nodes } = this;
    const model = this.models[parameter];
    const prior = this.target.problem.changes[parameter];
    let logPath = 0;
    let logBoosts = 0;
    let logLevels = 0;
    for (let slot = 0, from = 0, opening = -1, before = NaN; slot <= slots; slot++) {
      if (slot < slots)
        logPath += this.gaps.logLength(rows[slot] - (slot > 0 ? rows[slot - 1] : 0));
      if (slot < slots && !inSlab[slot * count + parameter]) continue;
      let to = slot < slots ? from : nodes.count - 1;
      while (slot < slots && nodes.rows[to] < rows[slot]) to++;
      const size = nodes.sizes[to] - nodes.sizes[from];
      const signal = nodes.signals[to] - nodes.signals[from];
      const place = nodes.place(from, to);
      logPath += model.score(size, signal, place);
      logBoosts += nodes.logBoosts[to];
      if (logPath + logBoosts < this.lattice.nodeScales[to] - 600) return NaN;

      if (random) {
        const drawn = model.draw(size, signal, place, random);
        if (opening < 0) first[parameter] = drawn;
        else jumps[opening] = changeBetween(prior, before, drawn);
      }
      const level = opening < 0 ? first[parameter] : applyChange(prior, before, jumps[opening]);
      logLevels += model.logDensity(level, size, signal, place);
      // The Jacobian from a level to its ratio.
      if (opening >= 0 && prior.centre === 1) logLevels += Math.log(before);
      before = level;
      opening = slot * count + parameter;
      from = to;
    }
    return logPath + logLevels;
  }
}
