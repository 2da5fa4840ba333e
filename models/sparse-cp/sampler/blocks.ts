import { packedIndex, squaredResiduals } from 'breakwise/numerics';
import type { RegressionData } from '../../regression/data.js';
import type { Structure } from './structure.js';

/**
 * A structure's rows as a small regression in its free levels. A block runs from one active slot
 * to the next, and a run is a stretch of blocks that share a variance. Spikes are folded into the
 * blocks' moments: coefficient spikes are taken off y, and variance spikes become row weights.
 *
 * The free coefficients are the first regime's, followed by the jumps in order of slot.
 */
export class Blocks {
  blockCount = 0;
  runCount = 0;
  freeCount = 0;
  /** Σ over rows of the log of the variance spikes' product. */
  logSpikeVariance = 0;
  readonly moments: Float64Array;
  readonly blockStart: Int32Array;
  readonly blockRun: Int32Array;
  readonly runRows: Float64Array;
  /** Each run's entry in the structure's jumps; unused for the first. */
  readonly runEntry: Int32Array;
  /** For each free coefficient: the block where it starts to act, its parameter, and its entry. */
  readonly freeBlock: Int32Array;
  readonly freeParameter: Int32Array;
  readonly freeEntry: Int32Array;
  private readonly segment: Float64Array;
  private readonly offsets: Float64Array;
  private readonly shifted: Float64Array;

  constructor(
    private readonly data: RegressionData,
    slots: number,
  ) {
    const { width, moments } = data;
    this.moments = new Float64Array((slots + 1) * moments.size);
    this.blockStart = new Int32Array(slots + 2);
    this.blockRun = new Int32Array(slots + 1);
    this.runRows = new Float64Array(slots + 1);
    this.runEntry = new Int32Array(slots + 1);
    this.freeBlock = new Int32Array((slots + 1) * width);
    this.freeParameter = this.freeBlock.map((_, j) => j);
    this.freeEntry = this.freeBlock.slice();
    this.segment = new Float64Array(moments.size);
    this.offsets = new Float64Array(width);
    this.shifted = new Float64Array(width);
  }

  build(structure: Structure, sampleRows: number): void {
    const { rows, inSlab, spikes, slots, count } = structure;
    const { offsets } = this;
    const width = count - 1;
    for (let j = 0; j < width; j++) offsets[j] = 0;
    this.blockCount = this.runCount = this.logSpikeVariance = 0;
    this.freeCount = width;
    this.runRows[this.runCount++] = 0;
    this.openBlock(0);
    let multiplier = 1;
    for (let slot = 0, from = 0; ; from = rows[slot++]) {
      this.addSegment(from, slot < slots ? rows[slot] : sampleRows, multiplier);
      if (slot === slots) break;
      const at = slot * count;
      const before = this.freeCount + this.runCount;
      for (let j = 0; j < width; j++) {
        if (inSlab[at + j]) this.addFree(j, at + j);
        else offsets[j] += spikes[at + j];
      }
      if (inSlab[at + width]) {
        this.runEntry[this.runCount] = at + width;
        this.runRows[this.runCount++] = 0;
      } else multiplier *= spikes[at + width];
      if (this.freeCount + this.runCount > before) this.openBlock(rows[slot]);
    }
    this.blockStart[this.blockCount] = sampleRows;
  }

  /** Each run's weighted sum of squared residuals under the given free coefficients. */
  residuals(free: Float64Array, out: Float64Array): void {
    const { width, moments } = this.data;
    const coefficients = this.shifted;
    for (let j = 0; j < width; j++) coefficients[j] = free[j];
    for (let run = 0; run < this.runCount; run++) out[run] = 0;
    for (let block = 0, d = width; block < this.blockCount; block++) {
      for (; d < this.freeCount && this.freeBlock[d] === block; d++) {
        coefficients[this.freeParameter[d]] += free[d];
      }
      const at = block * moments.size;
      out[this.blockRun[block]] += squaredResiduals(this.moments, at, coefficients, 0, width);
    }
  }

  private addFree(parameter: number, entry: number): void {
    this.freeBlock[this.freeCount] = this.blockCount;
    this.freeParameter[this.freeCount] = parameter;
    this.freeEntry[this.freeCount++] = entry;
  }

  private openBlock(row: number): void {
    const size = this.segment.length;
    const block = this.blockCount++;
    this.blockStart[block] = row;
    this.blockRun[block] = this.runCount - 1;
    for (let k = block * size; k < (block + 1) * size; k++) this.moments[k] = 0;
  }

  /** With offsets o: X′y becomes X′y − X′X·o, and y′y becomes Σ (y − x′o)². */
  private addSegment(from: number, to: number, multiplier: number): void {
    const { segment, offsets, shifted, moments } = this;
    const { width, noiseFloor } = this.data;
    const response = packedIndex(width, 0);
    const at = (this.blockCount - 1) * segment.length;
    const weight = 1 / multiplier;
    this.data.moments.segment(from, to, segment);
    for (let i = 0, k = 0; i < width; i++) {
      let value = segment[response + i];
      for (let j = 0; j <= i; j++, k++) {
        moments[at + k] += weight * segment[k];
        value -= segment[k] * offsets[j];
        if (j < i) shifted[j] -= segment[k] * offsets[i];
      }
      shifted[i] = value;
    }
    let squares = segment[response + width] + (to - from) * noiseFloor;
    for (let i = 0; i < width; i++) {
      moments[at + response + i] += weight * shifted[i];
      squares -= offsets[i] * (segment[response + i] + shifted[i]);
    }
    moments[at + response + width] += weight * squares;
    this.runRows[this.runCount - 1] += to - from;
    this.logSpikeVariance += (to - from) * Math.log(multiplier);
  }
}
