import type { Random } from 'breakwise';
import {
  cholesky,
  LOG_TWO_PI,
  logDiagonal,
  packedIndex,
  solveLower,
  solveUpper,
} from 'breakwise/numerics';
import type { Blocks } from './blocks.js';
import type { Target } from './target.js';

/**
 * The Gaussian conditional of all free coefficients given the variances, with a Gaussian as wide as
 * the slab standing in for it. The weight of a draw corrects for that, so any slab plugs in.
 */
export class CoefficientProposal {
  private factor = new Float64Array(0);
  /** L⁻¹b, where the precision is L L′ and the mean solves L L′ m = b. */
  private readonly whitened: Float64Array;
  private readonly suffix: Float64Array;

  constructor(
    private readonly target: Target,
    private readonly blocks: Blocks,
  ) {
    this.whitened = new Float64Array(blocks.freeBlock.length);
    this.suffix = new Float64Array(target.problem.data.moments.size);
  }

  /** Sets the proposal for these variances of the runs. Returns false if it is singular. */
  condition(variances: Float64Array, exponent: number): boolean {
    const { suffix, whitened } = this;
    const { moments, blockRun, freeBlock, freeParameter, freeCount: size } = this.blocks;
    const { width } = this.target.problem.data;
    if (this.factor.length < size * size) this.factor = new Float64Array(2 * size * size);
    const { factor } = this;
    for (let k = 0; k < suffix.length; k++) suffix[k] = 0;

    // A jump acts on every row from its block on, so two of them overlap from the later one's block.
    for (let block = this.blocks.blockCount - 1, d = size - 1; block >= 0; block--) {
      const weight = exponent / variances[blockRun[block]];
      for (let k = 0, at = block * suffix.length; k < suffix.length; k++) {
        suffix[k] += weight * moments[at + k];
      }
      for (; d >= 0 && freeBlock[d] === block; d--) {
        const i = freeParameter[d];
        for (let e = 0; e <= d; e++) {
          const j = freeParameter[e];
          factor[d * size + e] = suffix[i > j ? packedIndex(i, j) : packedIndex(j, i)];
        }
        factor[d * size + d] += d < width ? 1 : 1 / this.target.slabVariances[i];
        whitened[d] = suffix[packedIndex(width, i)];
      }
    }
    if (!cholesky(factor, size)) return false;
    solveLower(factor, size, whitened);
    return true;
  }

  /** Overwrites c with L⁻¹c, and returns c′m: what the fit explains of a regressor with these cross-products. */
  explain(cross: Float64Array): number {
    const size = this.blocks.freeCount;
    solveLower(this.factor, size, cross);
    let total = 0;
    for (let d = 0; d < size; d++) total += cross[d] * this.whitened[d];
    return total;
  }

  mean(out: Float64Array): void {
    const size = this.blocks.freeCount;
    for (let d = 0; d < size; d++) out[d] = this.whitened[d];
    solveUpper(this.factor, size, out);
  }

  draw(random: Random, out: Float64Array): void {
    const size = this.blocks.freeCount;
    for (let d = 0; d < size; d++) out[d] = this.whitened[d] + random.normal();
    solveUpper(this.factor, size, out);
  }

  logDensity(free: Float64Array): number {
    const { factor } = this;
    const size = this.blocks.freeCount;
    let squares = size * LOG_TWO_PI;
    for (let d = 0; d < size; d++) {
      let z = -this.whitened[d];
      for (let e = d; e < size; e++) z += factor[e * size + d] * free[e];
      squares += z * z;
    }
    return logDiagonal(factor, size) - 0.5 * squares;
  }
}
