import type { Random, StepContext } from 'breakwise';
import { applyChange, type SparseProblem } from '../prior.js';
import type { Candidates } from './candidates.js';
import { FIRST, LAST, type RunModel } from './run-models.js';
import type { Structure } from './structure.js';

/** The rows [from, to) in which a parameter's breaks may change, and a factor on candidates' rates. */
export interface Window {
  from: number;
  to: number;
  density: number;
}

/** What a node is. An anchor is a slot that keeps its row. */
export const CANDIDATE = 0;
export const OPEN_ANCHOR = 1;
export const MARKED_ANCHOR = 2;
export const UNMARKED_ANCHOR = 3;

/** Room for candidates, far above their expected number. */
const MOST_CANDIDATES = 256;

/**
 * The rows among which one parameter's breaks are redrawn: the start, random candidates, the
 * parameter's present breaks, the anchors and the end. An anchor keeps its mark outside the window.
 */
export class Nodes {
  count = 0;
  anchorCount = 0;
  readonly rows: Int32Array;
  readonly kinds: Uint8Array;
  /** −log of the chance that the row is a node when it is not a break; 0 for an anchor. */
  readonly logBoosts: Float64Array;
  /** The run model's statistics, added up from the start to each node. */
  readonly sizes: Float64Array;
  readonly signals: Float64Array;
  private readonly segment: Float64Array;
  private readonly levels: Float64Array;

  constructor(
    private readonly problem: SparseProblem,
    private readonly candidates: readonly Candidates[],
  ) {
    const capacity = problem.slots + MOST_CANDIDATES + 2;
    this.rows = new Int32Array(capacity);
    this.kinds = new Uint8Array(capacity);
    this.logBoosts = new Float64Array(capacity);
    this.sizes = new Float64Array(capacity);
    this.signals = new Float64Array(capacity);
    this.segment = new Float64Array(problem.data.moments.size);
    this.levels = new Float64Array(problem.changes.length);
  }

  /** Merges a fresh set of candidates with the slots. Returns false if they do not fit. */
  choose(
    { rows, inSlab, slots, count }: Structure,
    parameter: number,
    anchored: Uint8Array,
    window: Window,
    sampleRows: number,
    random: Random,
  ): boolean {
    const candidates = this.candidates[parameter].cover(sampleRows);
    this.count = this.anchorCount = 0;
    this.add(0, CANDIDATE, 0);
    let next = candidates.next(window.from - 1, window, random);
    for (let slot = 0; slot <= slots; slot++) {
      const row = slot < slots ? rows[slot] : sampleRows;
      const marked = slot < slots && inSlab[slot * count + parameter] === 1;
      if (slot < slots && !anchored[slot] && !marked) continue;
      for (; next < window.to && next <= row; next = candidates.next(next, window, random)) {
        if (next < row) this.add(next, CANDIDATE, -candidates.logInclusion(next, window));
      }
      if (slot === slots) this.add(row, CANDIDATE, 0);
      else if (!anchored[slot]) this.add(row, CANDIDATE, -candidates.logInclusion(row, window));
      else if (row >= window.from && row < window.to) this.add(row, OPEN_ANCHOR, 0);
      else this.add(row, marked ? MARKED_ANCHOR : UNMARKED_ANCHOR, 0);
    }
    return this.count <= this.rows.length;
  }

  /** Sums the statistics under a structure's jumps. Those of the other parameters lie at anchors. */
  measure(structure: Structure, model: RunModel, { exponent }: StepContext): void {
    const { rows, sizes, signals, segment, levels } = this;
    const { data, changes } = this.problem;
    levels.set(structure.first);
    for (let node = 1, slot = 0; node < this.count; node++) {
      data.moments.segment(rows[node - 1], rows[node], segment);
      sizes[node] = sizes[node - 1] + exponent * model.size(segment, levels);
      signals[node] = signals[node - 1] + exponent * model.signal(segment, levels);
      for (; slot < structure.slots && structure.rows[slot] <= rows[node]; slot++) {
        for (let j = 0, at = slot * levels.length; j < levels.length; j++, at++) {
          if (structure.inSlab[at])
            levels[j] = applyChange(changes[j], levels[j], structure.jumps[at]);
        }
      }
    }
  }

  /** Where the run between two nodes lies. */
  place(from: number, to: number): number {
    return (from === 0 ? FIRST : 0) | (to === this.count - 1 ? LAST : 0);
  }

  /** The first node, from `start` on, that is not before a row. */
  at(row: number, start: number): number {
    let node = start;
    while (this.rows[node] < row) node++;
    return node;
  }

  private add(row: number, kind: number, logBoost: number): void {
    if (kind !== CANDIDATE) this.anchorCount++;
    this.rows[this.count] = row;
    this.kinds[this.count] = kind;
    this.logBoosts[this.count++] = logBoost;
  }
}
