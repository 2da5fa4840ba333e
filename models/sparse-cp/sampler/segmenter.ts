import type { Random, StepContext } from 'breakwise';
import { applyChange, changeBetween } from '../prior.js';
import type { Candidates } from './candidates.js';
import { Gaps, MOST_LOOSE } from './gaps.js';
import { Lattice } from './lattice.js';
import { Nodes, type Window } from './nodes.js';
import { CoefficientRuns, VarianceRuns, type RunModel } from './run-models.js';
import type { Structure } from './structure.js';
import type { Target } from './target.js';

/**
 * Draws one parameter's breaks given the other parameters. A few dozen candidate rows are drawn
 * beside the present breaks, and dynamic programming then samples among all their subsets, with the
 * spares integrated out. Each row's weight is divided by its chance of being a candidate, so the
 * candidates affect how well this mixes but never what it converges to.
 */
export class Segmenter {
  readonly gaps: Gaps;
  private readonly nodes: Nodes;
  private readonly lattice: Lattice;
  private readonly models: RunModel[];
  private readonly anchored: Uint8Array;
  /** The level of the run that starts at each node. */
  private readonly kept: Float64Array;
  private loose = 0;
  private parameter = 0;

  constructor(
    private readonly target: Target,
    candidates: readonly Candidates[],
  ) {
    const { data, slots, durations, changes } = target.problem;
    this.gaps = new Gaps(durations, data.design.y.length);
    this.nodes = new Nodes(target.problem, candidates);
    this.lattice = new Lattice(this.nodes, this.gaps);
    this.models = changes.map((_, j) =>
      j < data.width ? new CoefficientRuns(target, j) : new VarianceRuns(target),
    );
    this.anchored = new Uint8Array(slots);
    this.kept = new Float64Array(this.nodes.rows.length);
  }

  /**
   * Chooses the slots that may move: the spares, and the parameter's own breaks in the window, or a
   * random few of them. A move keeps their number, so its reverse makes this choice as readily.
   */
  loosen(structure: Structure, parameter: number, { from, to }: Window, random: Random): void {
    const { rows, inSlab, slots, count } = structure;
    const { anchored } = this;
    this.loose = 0;
    for (let slot = 0; slot < slots; slot++) {
      const own = rows[slot] >= from && rows[slot] < to ? inSlab[slot * count + parameter] : 0;
      anchored[slot] = +(structure.marks(slot) > own);
      this.loose += 1 - anchored[slot];
    }
    while (this.loose > MOST_LOOSE) {
      const slot = random.integer(slots);
      this.loose -= 1 - anchored[slot];
      anchored[slot] = 1;
    }
  }

  /**
   * Sets up the draw for a structure with the slots given to `loosen`, taking the other parameters
   * from `given`. Returns false if nothing can be drawn.
   */
  filter(
    structure: Structure,
    given: Structure,
    parameter: number,
    window: Window,
    random: Random,
    context: StepContext,
  ): boolean {
    this.parameter = parameter;
    const fits = this.nodes.choose(
      structure,
      parameter,
      this.anchored,
      window,
      context.rows,
      random,
    );
    return fits && this.refilter(given, context);
  }

  /** Sets up the draw again among the same candidates, with other values of the other parameters. */
  refilter(given: Structure, context: StepContext): boolean {
    const model = this.models[this.parameter];
    this.nodes.measure(given, model, context);
    return this.lattice.filter(model, this.loose);
  }

  /** Gives the loose slots new rows, and the parameter new marks. */
  drawBreaks(structure: Structure, random: Random, context: StepContext): void {
    const { rows, inSlab, slots, count } = structure;
    const { nodes, lattice } = this;
    lattice.sample(this.models[this.parameter], random);
    for (let slot = 0, next = 0; slot < slots; slot++) {
      if (!this.anchored[slot]) rows[slot] = lattice.looseRows[next++];
    }
    structure.order(context.rows);
    for (let slot = 0, node = 0; slot < slots; slot++) {
      node = nodes.at(rows[slot], node);
      inSlab[slot * count + this.parameter] =
        nodes.rows[node] === rows[slot] ? lattice.isBreak[node] : 0;
    }
  }

  /**
   * The log probability of drawing a structure's breaks, its candidates' chances included. A path
   * too improbable for the lattice to hold gives NaN, which rejects the move in both directions.
   */
  logBreaks({ rows, inSlab, slots, count }: Structure): number {
    const { nodes, lattice, parameter } = this;
    const { sizes, signals } = nodes;
    let logPath = 0;
    let logBoosts = 0;
    for (let slot = 0, from = 0; slot <= slots; slot++) {
      if (slot < slots)
        logPath += this.gaps.logLength(rows[slot] - (slot > 0 ? rows[slot - 1] : 0));
      if (slot < slots && !inSlab[slot * count + parameter]) continue;
      const to = slot < slots ? nodes.at(rows[slot], from) : nodes.count - 1;
      const place = nodes.place(from, to);
      logPath += this.models[parameter].score(
        sizes[to] - sizes[from],
        signals[to] - signals[from],
        place,
      );
      logBoosts += nodes.logBoosts[to];
      if (logPath + logBoosts < lattice.nodeScales[to] - 600) return NaN;
      from = to;
    }
    return logPath - lattice.logTotal;
  }

  /**
   * The log density of the parameter's levels under their runs' conjugate laws. Given `random`, it
   * draws them first. A run outside the window keeps the level that it had at the call before.
   */
  levels(structure: Structure, window: Window, random?: Random): number {
    const { rows, inSlab, jumps, first, slots, count } = structure;
    const { nodes, parameter, kept } = this;
    const model = this.models[parameter];
    const prior = this.target.problem.changes[parameter];
    let total = 0;
    for (let slot = 0, from = 0, opening = -1, before = NaN; slot <= slots; slot++) {
      if (slot < slots && !inSlab[slot * count + parameter]) continue;
      const to = slot < slots ? nodes.at(rows[slot], from) : nodes.count - 1;
      const outside = nodes.rows[to] < window.from || nodes.rows[from] >= window.to;
      const size = nodes.sizes[to] - nodes.sizes[from];
      const signal = nodes.signals[to] - nodes.signals[from];
      const place = nodes.place(from, to);
      if (random) {
        const drawn = outside ? kept[from] : model.draw(size, signal, place, random);
        if (opening < 0) first[parameter] = drawn;
        else jumps[opening] = changeBetween(prior, before, drawn);
      }
      const level = opening < 0 ? first[parameter] : applyChange(prior, before, jumps[opening]);
      if (!outside) total += model.logDensity(level, size, signal, place);
      // The Jacobian from a level to its ratio.
      if (opening >= 0 && prior.centre === 1) total += Math.log(before);
      kept[from] = before = level;
      opening = slot * count + parameter;
      from = to;
    }
    return total;
  }
}
