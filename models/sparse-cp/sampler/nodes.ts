import type { Random, StepContext } from 'breakwise';
import { applyChange, type SparseProblem } from '../prior.js';
import type { Candidates } from './candidates.js';
import { FIRST, LAST, type RunModel } from './run-models.js';
import type { Structure } from './structure.js';

/** Room for candidates, over twenty standard deviations above their expected number. */
const MOST_CANDIDATES = 256;

/**
 * The rows among which one parameter's breaks are redrawn: the start, random candidates, the
 * parameter's present breaks, the anchors (slots that stay where they are) and the end.
 */
export class Nodes {
  count = 0;
  readonly rows: Int32Array;
  /** The anchored slot at a node, or −1. */
  readonly anchors: Int32Array;
  /** −log of the chance that the row is a node when it is not a break; 0 for an anchor. */
  readonly logBoosts: Float64Array;
  /** The run model's statistics, added up from the start to each node. */
  readonly sizes: Float64Array;
  readonly signals: Float64Array;
  private readonly segment: Float64Array;
  private readonly levels: Float64Array;

  constructor(private readonly problem: SparseProblem) {
    const capacity = problem.slots + MOST_CANDIDATES + 2;
    this.rows = new Int32Array(capacity);
    this.anchors = new Int32Array(capacity);
    this.logBoosts = new Float64Array(capacity);
    this.sizes = new Float64Array(capacity);
    this.signals = new Float64Array(capacity);
    this.segment = new Float64Array(problem.data.moments.size);
    this.levels = new Float64Array(problem.changes.length);
  }

  /** Merges a fresh set of candidates with the slots. Returns false if they do not fit. */
  choose(
    structure: Structure,
    parameter: number,
    anchored: Uint8Array,
    candidates: Candidates,
    rows: number,
    random: Random,
  ): boolean {
    this.count = 0;
    this.add(0, -1, 0);
    let candidate = candidates.next(0, rows, random);
    for (let slot = 0; slot <= structure.slots; slot++) {
      const isEnd = slot === structure.slots;
      if (!isEnd && !anchored[slot] && !structure.inSlab[slot * structure.count + parameter])
        continue;
      const row = isEnd ? rows : structure.rows[slot];
      for (
        ;
        candidate < rows && candidate <= row;
        candidate = candidates.next(candidate, rows, random)
      ) {
        if (candidate < row) this.add(candidate, -1, -candidates.logInclusion(candidate));
      }
      if (isEnd) this.add(row, -1, 0);
      else if (anchored[slot]) this.add(row, slot, 0);
      else this.add(row, -1, -candidates.logInclusion(row));
    }
    return this.count <= this.rows.length;
  }

  /** Sums the statistics under the other parameters' jumps, all of which lie at anchors. */
  measure(structure: Structure, model: RunModel, { exponent }: StepContext): void {
    const { rows, anchors, sizes, signals, segment, levels } = this;
    const { data, changes } = this.problem;
    levels.set(structure.first);
    for (let node = 1; node < this.count; node++) {
      data.moments.segment(rows[node - 1], rows[node], segment);
      sizes[node] = sizes[node - 1] + exponent * model.size(segment, levels);
      signals[node] = signals[node - 1] + exponent * model.signal(segment, levels);
      if (anchors[node] < 0) continue;
      for (let j = 0, at = anchors[node] * levels.length; j < levels.length; j++, at++) {
        if (structure.inSlab[at])
          levels[j] = applyChange(changes[j], levels[j], structure.jumps[at]);
      }
    }
  }

  /** Where the run between two nodes lies. */
  place(from: number, to: number): number {
    return (from === 0 ? FIRST : 0) | (to === this.count - 1 ? LAST : 0);
  }

  private add(row: number, anchor: number, logBoost: number): void {
    this.rows[this.count] = row;
    this.anchors[this.count] = anchor;
    this.logBoosts[this.count++] = logBoost;
  }
}
