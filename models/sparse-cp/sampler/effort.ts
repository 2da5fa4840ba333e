/** How often a sweep tries each move. Each one leaves the posterior invariant by itself. */
export const EFFORT = {
  resegment: 1,
  walk: 3,
  levels: 1,
  // For each slot. Most tries end at once, where the move has no use.
  shift: 2,
  flip: 4,
  relocate: 4,
  exchange: 16,
  spikes: 0.25,
  // For each slot and parameter.
  reexplain: 0.5,
};

export type Effort = typeof EFFORT;
