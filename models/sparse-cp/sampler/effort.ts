/**
 * How often a sweep tries each move, on average. Each leaves the posterior invariant by itself.
 * Most tries of a local move end at once, where it has no use.
 */
export const EFFORT = {
  resegment: 0.8,
  walk: 3,
  levels: 1,
  levelShifts: 0.04,
  // For each slot.
  resegmentWindow: 0.1,
  // For each slot, up to MOST_SLOTS.
  resite: 2,
  shift: 2,
  flip: 3,
  relocate: 3,
  exchange: 10,
  spikes: 6,
  // For each of those slots and each parameter.
  reexplain: 2,
};

/** A local move costs more with each break, so their number stops growing here. */
export const MOST_SLOTS = 12;

export type Effort = typeof EFFORT;
