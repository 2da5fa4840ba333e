import type { StepContext } from 'breakwise';
import { packedIndex } from 'breakwise/numerics';
import type { LevelProposal } from './level-proposal.js';
import type { Structure } from './structure.js';
import type { Target } from './target.js';

/** The most coefficients that are scored at one row. */
export const MOST_SCORED = 4;

/**
 * What a structure's log evidence would gain from one more break in one coefficient or in two, with
 * all its coefficients integrated out and its variances held at the pilot's. Correlated regressors
 * break in opposite directions, or make up for each other, which no conditional score can see.
 */
export class Gains {
  /** Weighted moments from each block's start to the end of the sample, and from the row scored. */
  private readonly suffixes: Float64Array;
  private readonly tail: Float64Array;
  /** For each new jump: its cross-products with the free coefficients, whitened by their fit. */
  private readonly crosses: Float64Array[];
  /** The new jumps' precision (packed) and its product with their mean, given nothing else. */
  private readonly precision = new Float64Array(packedIndex(MOST_SCORED, 0));
  private readonly pulls = new Float64Array(MOST_SCORED);
  private exponent = 1;

  constructor(
    private readonly target: Target,
    private readonly levels: LevelProposal,
  ) {
    const { data, slots } = target.problem;
    this.suffixes = new Float64Array((slots + 2) * data.moments.size);
    this.tail = new Float64Array(data.moments.size);
    this.crosses = Array.from(this.pulls, () => new Float64Array((slots + 1) * data.width));
  }

  /** Fits a structure that has no spikes. Returns false if it is singular. */
  fit(structure: Structure, context: StepContext): boolean {
    const { suffixes } = this;
    const { blocks, variances, coefficients } = this.levels;
    const exponent = (this.exponent = context.exponent);
    if (!this.levels.fitPilot(structure, context) || !coefficients.condition(variances, exponent))
      return false;
    const size = this.tail.length;
    suffixes.fill(0, blocks.blockCount * size, (blocks.blockCount + 1) * size);
    for (let block = blocks.blockCount - 1; block >= 0; block--) {
      const weight = exponent / variances[blocks.blockRun[block]];
      for (let at = block * size; at < (block + 1) * size; at++)
        suffixes[at] = suffixes[at + size] + weight * blocks.moments[at];
    }
    return true;
  }

  /** Prepares `of` for breaks at a row in the `chosen` coefficients, which are in ascending order. */
  at(row: number, chosen: Int32Array): void {
    const { tail, suffixes, crosses, precision } = this;
    const { blocks, variances, coefficients } = this.levels;
    const { freeBlock, freeParameter, freeCount, blockStart } = blocks;
    const { width, moments } = this.target.problem.data;
    let block = 0;
    while (blockStart[block + 1] <= row) block++;
    moments.segment(row, blockStart[block + 1], tail);
    const weight = this.exponent / variances[blocks.blockRun[block]];
    for (let k = 0, at = (block + 1) * tail.length; k < tail.length; k++)
      tail[k] = weight * tail[k] + suffixes[at + k];

    for (let a = 0, entry = 0; a < chosen.length; a++) {
      const i = chosen[a];
      const cross = crosses[a];
      for (let d = 0; d < freeCount; d++) {
        const j = freeParameter[d];
        const k = i > j ? packedIndex(i, j) : packedIndex(j, i);
        cross[d] = freeBlock[d] > block ? suffixes[freeBlock[d] * tail.length + k] : tail[k];
      }
      this.pulls[a] = tail[packedIndex(width, i)] - coefficients.explain(cross);
      for (let b = 0; b <= a; b++) {
        const other = crosses[b];
        let left = tail[packedIndex(i, chosen[b])];
        for (let d = 0; d < freeCount; d++) left -= cross[d] * other[d];
        precision[entry++] = left;
      }
      precision[entry - 1] += 1 / this.target.slabVariances[i];
    }
  }

  /** The log gain, prior odds included, of a break in `chosen[a]` and `chosen[b]`, where b ≤ a. */
  of(chosen: Int32Array, a: number, b: number): number {
    const { precision, pulls } = this;
    const { logCosts } = this.target;
    const own = precision[packedIndex(a, a)];
    let squares = (pulls[a] * pulls[a]) / own;
    let determinant = own;
    let logCost = logCosts[chosen[a]];
    if (b < a) {
      const slope = precision[packedIndex(a, b)] / own;
      const left = precision[packedIndex(b, b)] - slope * slope * own;
      squares += (pulls[b] - slope * pulls[a]) ** 2 / left;
      determinant *= left;
      logCost += logCosts[chosen[b]];
    }
    // Rounding can leave a break that repeats another without precision.
    return own > 0 && determinant > 0
      ? logCost + 0.5 * (squares - Math.log(determinant))
      : -Infinity;
  }
}
