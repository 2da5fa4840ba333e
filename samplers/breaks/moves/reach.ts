import type { BreakPrior } from '../prior/prior.js';

/**
 * The runs that a move redraws: those of some parameters that touch some stretches of rows. A move
 * and its reverse have the same reach, and every run outside it is the same on both sides.
 */
export class Reach {
  readonly parameters: Uint8Array;
  private readonly ends = new Int32Array(12);
  private count = 0;

  constructor(private readonly prior: BreakPrior) {
    this.parameters = new Uint8Array(prior.problem.parameters.length);
  }

  get isEmpty(): boolean {
    return this.count === 0;
  }

  clear(): this {
    for (let j = 0; j < this.parameters.length; j++) this.parameters[j] = 0;
    this.count = 0;
    return this;
  }

  addRows(from: number, to = from): this {
    this.ends[this.count++] = from;
    this.ends[this.count++] = to;
    return this;
  }

  add(parameters: readonly number[]): this {
    for (const j of parameters) this.parameters[j] = 1;
    return this;
  }

  addAll(): this {
    return this.add(this.prior.locations).add(this.prior.scales);
  }

  /** Adds a group, and with any location all of them, since correlated ones make up for each other. */
  addGroup(group: number): this {
    const { locations, problem } = this.prior;
    const members = problem.groups[group];
    for (const j of members) if (locations.includes(j)) this.add(locations);
    return this.add(members);
  }

  /** Whether a parameter's run of rows [from, to) is within reach. A run touches the row that ends it. */
  holds(parameter: number, from: number, to: number): boolean {
    const { hinge } = this.prior.problem;
    // Where the line is joined, a slope moves all that follows it.
    if (hinge && this.parameters[hinge.slope]) {
      if (parameter === hinge.slope || parameter === hinge.intercept) return true;
    }
    for (let i = 0; i < this.count; i += 2) {
      if (from <= this.ends[i + 1] && to >= this.ends[i]) return true;
    }
    return false;
  }
}
