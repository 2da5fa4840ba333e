import type { Random, StepContext } from 'breakwise';
import { Blocks } from './blocks.js';
import { CoefficientProposal } from './coefficient-proposal.js';
import type { Structure } from './structure.js';
import type { Target } from './target.js';
import { VarianceProposal } from './variance-proposal.js';

/**
 * Draws all the levels of a structure from nearly their posterior: the variances around a feasible
 * GLS fit, and then the coefficients. The importance weight, prior × likelihood / proposal, is then
 * nearly the structure's evidence, and a ratio of two weights is an exact acceptance ratio.
 */
export class LevelProposal {
  readonly blocks: Blocks;
  readonly coefficients: CoefficientProposal;
  /** Of each run. After `fitPilot`, their estimates. */
  readonly variances: Float64Array;
  private readonly variance: VarianceProposal;
  private readonly free: Float64Array;
  private readonly squares: Float64Array;

  constructor(private readonly target: Target) {
    const { data, slots } = target.problem;
    this.blocks = new Blocks(data, slots);
    this.coefficients = new CoefficientProposal(target, this.blocks);
    this.variance = new VarianceProposal(target.problem, this.blocks);
    this.free = new Float64Array((slots + 1) * data.width);
    this.variances = new Float64Array(slots + 1);
    this.squares = new Float64Array(slots + 1);
  }

  /** Gives the structure new levels, and returns their log weight: NaN where there is no proposal. */
  redraw(structure: Structure, random: Random, context: StepContext): number {
    if (!this.fitPilot(structure, context)) return NaN;
    this.variance.draw(random, this.variances);
    if (!this.coefficients.condition(this.variances, context.exponent)) return NaN;
    this.coefficients.draw(random, this.free);
    this.write(structure);
    return this.logWeight(structure, context);
  }

  /** The log weight of the levels that the structure has. */
  weigh(structure: Structure, context: StepContext): number {
    if (!this.fitPilot(structure, context)) return NaN;
    this.read(structure);
    if (!this.coefficients.condition(this.variances, context.exponent)) return NaN;
    return this.logWeight(structure, context);
  }

  /** Depends on the structure's rows, marks and spikes, never on its levels. */
  fitPilot(structure: Structure, { rows, exponent }: StepContext): boolean {
    const { blocks, free, variances, squares } = this;
    const { noBreak, width } = this.target.problem.data;
    blocks.build(structure, rows);
    this.variance.countFreedom();
    if (blocks.freeCount === width) {
      for (let j = 0; j < width; j++) free[j] = noBreak.coefficients[j];
    } else {
      for (let run = 0; run < blocks.runCount; run++) variances[run] = noBreak.variance;
      if (!this.coefficients.condition(variances, 1)) return false;
      this.coefficients.mean(free);
    }
    blocks.residuals(free, squares);
    this.variance.estimate(squares, noBreak.variance, variances);
    if (!this.coefficients.condition(variances, exponent)) return false;
    this.coefficients.mean(free);
    blocks.residuals(free, squares);
    this.variance.estimate(squares, noBreak.variance, variances);
    this.variance.condition(squares, variances, exponent);
    return true;
  }

  private logWeight(structure: Structure, { exponent }: StepContext): number {
    const { blocks, free, variances, squares } = this;
    blocks.residuals(free, squares);
    let deviance = blocks.logSpikeVariance;
    for (let run = 0; run < blocks.runCount; run++) {
      deviance += blocks.runRows[run] * Math.log(variances[run]) + squares[run] / variances[run];
    }
    const logProposal = this.variance.logDensity(variances) + this.coefficients.logDensity(free);
    return this.target.logPrior(structure) - 0.5 * exponent * deviance - logProposal;
  }

  private write({ first, jumps, count }: Structure): void {
    const { free, variances } = this;
    const { freeEntry, freeCount, runEntry, runCount } = this.blocks;
    const width = count - 1;
    for (let d = 0; d < width; d++) first[d] = free[d];
    for (let d = width; d < freeCount; d++) jumps[freeEntry[d]] = free[d];
    first[width] = variances[0];
    for (let run = 1; run < runCount; run++)
      jumps[runEntry[run]] = variances[run] / variances[run - 1];
  }

  private read({ first, jumps, count }: Structure): void {
    const { free, variances } = this;
    const { freeEntry, freeCount, runEntry, runCount } = this.blocks;
    const width = count - 1;
    for (let d = 0; d < width; d++) free[d] = first[d];
    for (let d = width; d < freeCount; d++) free[d] = jumps[freeEntry[d]];
    variances[0] = first[width];
    for (let run = 1; run < runCount; run++)
      variances[run] = variances[run - 1] * jumps[runEntry[run]];
  }
}
