// Where a new slot is proposed, and the probability of that.
import type { Random } from 'breakwise';
import type { Scan } from './scan.js';

/** Shares of proposals on an anchor, and at a log-uniform distance from one. The scan gives the rest. */
const ON_ANCHOR = 0.1;
const NEAR_ANCHOR = 0.4;
const SCANNED = 1 - ON_ANCHOR - NEAR_ANCHOR;

export class RowProposal {
  private readonly anchors: Int32Array;
  private count = 0;

  constructor(slots: number) {
    this.anchors = new Int32Array(slots + 2);
  }

  clearAnchors(): void {
    this.count = 0;
  }

  addAnchor(row: number): void {
    this.anchors[this.count++] = row;
  }

  /** The row may lie outside the sample, and the move then fails. */
  draw(scan: Scan, random: Random): number {
    const choice = random.uniform();
    if (choice < SCANNED) return scan.draw(0, scan.rows, random);
    const anchor = this.anchors[random.integer(this.count)];
    if (choice < SCANNED + ON_ANCHOR) return anchor;
    const distance = Math.floor((scan.rows + 1) ** random.uniform());
    return random.uniform() < 0.5 ? anchor - distance : anchor + distance;
  }

  probability(scan: Scan, row: number): number {
    const eachSide = NEAR_ANCHOR / 2 / Math.log(scan.rows + 1);
    let anchored = 0;
    for (let i = 0; i < this.count; i++) {
      const distance = Math.abs(row - this.anchors[i]);
      anchored += distance === 0 ? ON_ANCHOR : eachSide * Math.log1p(1 / distance);
    }
    return (SCANNED * scan.mass(row, row + 1)) / scan.mass(0, scan.rows) + anchored / this.count;
  }
}

/** The second row of a pair is drawn from the scan, within 1, 2, 4, ... rows of the first. */
export function drawPartner(scan: Scan, first: number, random: Random): number {
  if (first + 1 >= scan.rows) return scan.rows;
  return scan.draw(first + 1, first + 1 + (1 << random.integer(octaves(scan))), random);
}

export function partnerProbability(scan: Scan, first: number, second: number): number {
  let total = 0;
  for (let octave = octaves(scan) - 1; octave >= 0 && first + (1 << octave) >= second; octave--) {
    total += 1 / scan.mass(first + 1, first + 1 + (1 << octave));
  }
  return (total * scan.mass(second, second + 1)) / octaves(scan);
}

/** Enough that the widest window covers the sample. */
function octaves({ rows }: Scan): number {
  return 33 - Math.clz32(rows);
}
