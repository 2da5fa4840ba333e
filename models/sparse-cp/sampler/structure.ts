import type { Random, SpikeAndSlab } from 'breakwise';
import type { RegressionPosition } from '../../regression/posterior.js';
import { applyChange, changeBetween, drawSpike } from '../prior.js';

/**
 * A position as the sampler works on it: the first regime, and at each slot a row and a change for
 * each parameter, marked as coming from the slab or from the spike. Every entry carries a spike
 * value, used or not, so that switching a mark changes no dimension.
 */
export class Structure {
  /** Parameters at each slot. Entry (slot, j) is at `slot * count + j`. */
  readonly count: number;
  readonly rows: Int32Array;
  readonly inSlab: Uint8Array;
  readonly spikes: Float64Array;
  /** The change, where it is in the slab. */
  readonly jumps: Float64Array;
  readonly first: Float64Array;

  constructor(
    readonly slots: number,
    private readonly priors: readonly SpikeAndSlab[],
  ) {
    this.count = priors.length;
    this.rows = new Int32Array(slots);
    this.inSlab = new Uint8Array(slots * this.count);
    this.spikes = new Float64Array(slots * this.count);
    this.jumps = new Float64Array(slots * this.count);
    this.first = new Float64Array(this.count);
  }

  /** Reads a position, drawing the marks and the unused spikes from their conditional. */
  load({ breaks, levels }: RegressionPosition, random: Random): void {
    const { count } = this;
    this.rows.set(breaks);
    for (let j = 0; j < count; j++) this.first[j] = levels[j];
    for (let at = 0; at < this.inSlab.length; at++) {
      const prior = this.priors[at % count];
      const change = changeBetween(prior, levels[at], levels[at + count]);
      const slab = prior.slabWeight * Math.exp(prior.slab.logDensity(change));
      const spike = prior.spikeWeight / prior.spikeWidth;
      const inSlab = prior.isBreak(change) || random.uniform() * (slab + spike) < slab;
      this.inSlab[at] = inSlab ? 1 : 0;
      this.jumps[at] = change;
      this.spikes[at] = inSlab ? drawSpike(prior, random) : change;
    }
  }

  store({ breaks, levels }: RegressionPosition): void {
    const { count } = this;
    for (let slot = 0; slot < this.slots; slot++) breaks[slot] = this.rows[slot];
    for (let j = 0; j < count; j++) {
      levels[j] = this.first[j];
      for (let at = j; at < this.inSlab.length; at += count) {
        const change = this.inSlab[at] ? this.jumps[at] : this.spikes[at];
        levels[at + count] = applyChange(this.priors[j], levels[at], change);
      }
    }
  }

  copy(source: Structure): void {
    this.rows.set(source.rows);
    this.inSlab.set(source.inSlab);
    this.spikes.set(source.spikes);
    this.jumps.set(source.jumps);
    this.first.set(source.first);
  }

  /** How many parameters are in the slab at a slot. A slot with none is a spare; the rest are active. */
  marks(slot: number): number {
    let marks = 0;
    for (let j = 0; j < this.count; j++) marks += this.inSlab[slot * this.count + j];
    return marks;
  }

  /** The active slot with the nearest row after a slot's own, or −1. Slots need not be in order. */
  nextActive(slot: number): number {
    const { rows } = this;
    let next = -1;
    for (let other = 0; other < this.slots; other++) {
      const nearer = rows[other] > rows[slot] && (next < 0 || rows[other] < rows[next]);
      if (nearer && this.marks(other) > 0) next = other;
    }
    return next;
  }

  otherCoefficientBreaks(parameter: number): boolean {
    const { inSlab, count } = this;
    for (let at = 0; at < inSlab.length; at += count) {
      for (let j = 0; j < count - 1; j++) if (inSlab[at + j] && j !== parameter) return true;
    }
    return false;
  }

  /** Puts the slots in order of row. Returns false if two coincide or one lies outside the sample. */
  order(sampleRows: number): boolean {
    const { rows, slots } = this;
    for (let i = 1; i < slots; i++) {
      for (let k = i; k > 0 && rows[k] <= rows[k - 1]; k--) {
        if (rows[k] === rows[k - 1]) return false;
        this.swap(k - 1, k);
      }
    }
    return slots === 0 || (rows[0] > 0 && rows[slots - 1] < sampleRows);
  }

  private swap(a: number, b: number): void {
    const { rows, inSlab, spikes, jumps, count } = this;
    const row = rows[a];
    rows[a] = rows[b];
    rows[b] = row;
    for (let i = a * count, k = b * count; i < (a + 1) * count; i++, k++) {
      const mark = inSlab[i];
      const spike = spikes[i];
      const jump = jumps[i];
      inSlab[i] = inSlab[k];
      spikes[i] = spikes[k];
      jumps[i] = jumps[k];
      inSlab[k] = mark;
      spikes[k] = spike;
      jumps[k] = jump;
    }
  }
}
