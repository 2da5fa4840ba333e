// Which parameters a new break is proposed to change, and the probability of that.
import type { Random } from 'breakwise';
import type { BreakPrior } from '../break-prior.js';
import type { Scan } from './scan.js';

/** Given a parent's mask: the shares of proposals that copy it, and that flip one of its bits. */
const COPIED = 0.5;
const FLIPPED = 0.2;
/** The share of fresh masks that are one parameter, picked by the scan's weights at the row. */
const SCANNED = 0.7;

export class MaskProposal {
  /** Every parameter that may break. */
  private readonly all: number;
  private readonly breaking: number[];
  private readonly hasChoice: boolean;
  /** Any other fresh mask has s bits with probability ∝ 1 / s², and is any such mask alike. */
  private readonly sizes: number[];
  private readonly eachOfSize: number[];

  constructor({ breaking, changes }: BreakPrior) {
    this.breaking = breaking;
    this.all = breaking.reduce((mask, j) => mask | (1 << j), 0);
    this.hasChoice = changes !== undefined && breaking.length > 1;
    this.sizes = breaking.map((_, i) => 1 / (i + 1) ** 2);
    const total = this.sizes.reduce((sum, weight) => sum + weight);
    let masks = 1;
    this.eachOfSize = this.sizes.map(
      (weight, i) => weight / total / (masks *= (breaking.length - i) / (i + 1)),
    );
  }

  /** A parent of 0 is none. A result of 0 fails the move. */
  draw(parent: number, scan: Scan, row: number, random: Random): number {
    if (!this.hasChoice) return this.all;
    const choice = parent === 0 ? 1 : random.uniform();
    if (choice < COPIED) return parent;
    if (choice < COPIED + FLIPPED) return parent ^ this.anyBit(random);
    if (random.uniform() < SCANNED) {
      const { length } = this.breaking;
      return 1 << this.breaking[random.categorical(scan.weights.subarray(row * length), length)];
    }
    let mask = 0;
    for (const size = 1 + random.categorical(this.sizes); bitCount(mask) < size;)
      mask |= this.anyBit(random);
    return mask;
  }

  probability(mask: number, parent: number, scan: Scan, row: number): number {
    if (!this.hasChoice) return 1;
    let fresh = (1 - SCANNED) * this.eachOfSize[bitCount(mask) - 1];
    if (bitCount(mask) === 1) {
      const at = row * this.breaking.length + bitCount(this.all & (mask - 1));
      fresh += (SCANNED * scan.weights[at]) / scan.mass(row, row + 1);
    }
    if (parent === 0) return fresh;
    const flips = bitCount(mask ^ parent);
    const inherited = flips === 0 ? COPIED : flips === 1 ? FLIPPED / this.breaking.length : 0;
    return inherited + (1 - COPIED - FLIPPED) * fresh;
  }

  private anyBit(random: Random): number {
    return 1 << this.breaking[random.integer(this.breaking.length)];
  }
}

function bitCount(mask: number): number {
  let count = 0;
  for (let left = mask; left !== 0; left &= left - 1) count++;
  return count;
}
