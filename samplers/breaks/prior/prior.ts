import { InputError, type Random } from 'breakwise';
import type { BreakProblem } from '../contract.js';
import type { Structure } from '../structure.js';
import { RowPrior } from './rows.js';

const MOST_REDRAWS = 1e5;

/** The prior of a structure: of its rows, of which groups break at each, and of its levels. */
export class BreakPrior {
  readonly rows: RowPrior;
  /** Whether levels change by a spike and slab. Otherwise a break draws them afresh. */
  readonly isSparse: boolean;
  /** The parameters on the log scale, and the others, which move together as coefficients do. */
  readonly scales: number[] = [];
  readonly locations: number[] = [];
  /** The groups of locations alone, and the others. A hinged slope moves all later rows, and is in neither. */
  readonly locationGroups: number[] = [];
  readonly scaleGroups: number[] = [];
  /** For each group, the log odds that it breaks at a slot. */
  readonly logOdds: number[];
  /** What a slot adds to the log prior, beyond its row and its marks' odds. */
  readonly logSlot: number;
  /** For each group: the chance that it breaks, and the chance that it or a later one does. */
  private readonly chances: number[];
  private readonly anyFrom: number[];

  constructor(readonly problem: BreakProblem) {
    const { parameters, groups, rowRules, likelihood } = problem;
    this.isSparse = parameters.some(({ change }) => change);
    parameters.forEach(({ prior }, j) => {
      (prior.scale.kind === 'log' ? this.scales : this.locations).push(j);
    });
    groups.forEach((members, g) => {
      if (members[0] === problem.hinge?.slope) return;
      const hasScale = members.some((j) => this.scales.includes(j));
      (hasScale ? this.scaleGroups : this.locationGroups).push(g);
    });
    const chances = groups.map(([first]) => parameters[first].change?.probability ?? 1);
    const logNone = (from: number): number =>
      chances.slice(from).reduce((total, chance) => total + Math.log1p(-chance), 0);
    this.chances = chances;
    this.anyFrom = chances.map((_, g) => -Math.expm1(logNone(g)));
    this.logOdds = chances.map((chance) => (this.isSparse ? Math.log(chance / (1 - chance)) : 0));
    // Without spares, the marks are drawn given that there is one.
    const isConditioned = this.isSparse && rowRules.counting !== 'spares';
    this.logSlot = isConditioned ? logNone(0) - Math.log(this.anyFrom[0]) : 0;
    this.rows = new RowPrior(rowRules, likelihood.rows, this.anyFrom[0]);
  }

  /** Up to a constant, and relative to the spikes' own prior, from which moves draw them. */
  logDensity(structure: Structure): number {
    const { parameters, groups } = this.problem;
    const { count, width, marked, marks, levels } = structure;
    let total = this.rows.logDensity(structure);
    for (let j = 0; j < width; j++) total += parameters[j].prior.logDensity(levels[j]);
    for (let k = 1; k < count && total > -Infinity; k++) {
      if (marked[k] === 0) continue;
      total += this.logSlot;
      for (let g = 0; g < groups.length; g++) {
        if (!marks[k * width + groups[g][0]]) continue;
        total += this.logOdds[g];
        for (const j of groups[g]) total += this.logLevel(structure, k, j);
      }
    }
    return total > -Infinity ? total + this.regimeTerms(structure) : total;
  }

  /** The model's own terms, for the first `count` segments. */
  regimeTerms(structure: Structure, count = structure.count): number {
    const { regimeLogPrior } = this.problem;
    let total = 0;
    for (let k = 0; regimeLogPrior && k < count; k++) {
      // A spare opens no regime, but its steps may not cross a constraint.
      const term = regimeLogPrior(structure.levels, k * structure.width);
      if (k === 0 || structure.marked[k] > 0 || term === -Infinity) total += term;
    }
    return total;
  }

  /** Makes `structure` an exact draw on `rows` rows, if there is no `regimeLogPrior`. */
  draw(structure: Structure, random: Random, rows: number): Structure {
    const { parameters } = this.problem;
    for (let tries = 0; tries < MOST_REDRAWS; tries++) {
      const breaks = this.rows.draw(random, rows);
      parameters.forEach(({ prior }, j) => (structure.levels[j] = prior.sample(random)));
      structure.count = 1;
      structure.starts[1] = rows;
      for (const row of breaks) {
        this.appendRegime(structure, row, random, random.uniform() < this.rows.chanceOfBreak(row));
      }
      if (this.rows.logDensity(structure.parse()) > -Infinity) return structure;
    }
    throw new InputError(
      `The prior hardly ever gives regimes of ${this.rows.minLength} rows. Lower the shortest regime, or the most breaks.`,
    );
  }

  /**
   * Opens a last segment at `row`, with levels from their prior given the one before, and given whether
   * it is a break. Only the path is set.
   */
  appendRegime(path: Structure, row: number, random: Random, isBreak?: boolean): void {
    const { parameters, groups, hinge } = this.problem;
    const { levels, width, starts } = path;
    const k = path.count++;
    starts[k + 1] = starts[k];
    starts[k] = row;
    for (let at = k * width; at < (k + 1) * width; at++) levels[at] = levels[at - width];
    for (let g = 0, owed = isBreak; g < groups.length; g++) {
      const chance = this.chances[g] / (owed ? this.anyFrom[g] : 1);
      const breaks = isBreak !== false && random.uniform() < chance;
      if (breaks) owed = false;
      for (const j of groups[g]) {
        const { change, prior } = parameters[j];
        if (change) levels[k * width + j] += change.sample(breaks, random);
        else levels[k * width + j] = prior.sample(random);
      }
    }
    if (hinge) levels[k * width + hinge.intercept] += path.drift(k);
  }

  /** The term of a level that starts a run. */
  private logLevel(structure: Structure, k: number, parameter: number): number {
    const { prior, change } = this.problem.parameters[parameter];
    const level = structure.levels[k * structure.width + parameter];
    if (!change) return prior.logDensity(level);
    const step = structure.step(k, parameter);
    const isPossible = change.isBreak(step) && prior.scale.logJacobian(level) > -Infinity;
    return isPossible ? change.logSlab(step) : -Infinity;
  }
}
