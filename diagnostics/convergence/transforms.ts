import { normalQuantile } from 'breakwise/numerics';

/** One scalar's draws: an array a chain, all of one length. */
export type Chains = readonly Float64Array[];

/** The two halves of each chain, as views. The middle draw of an odd length is left out. */
export function split(chains: Chains): Float64Array[] {
  return chains.flatMap((chain) => {
    const half = chain.length >> 1;
    return [chain.subarray(0, half), chain.subarray(chain.length - half)];
  });
}

export function isConstant(chains: Chains): boolean {
  const first = chains[0][0];
  for (const chain of chains) {
    for (let i = 0; i < chain.length; i++) if (chain[i] !== first) return false;
  }
  return true;
}

/** 1 where a draw is at most `level`, and otherwise 0. */
export function indicator(chains: Chains, level: number): Float64Array[] {
  return chains.map((chain) => {
    const flags = new Float64Array(chain.length);
    for (let i = 0; i < chain.length; i++) flags[i] = Number(chain[i] <= level);
    return flags;
  });
}

export function sortedDraws(chains: Chains): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, c) => all.set(chain, c * chain.length));
  return all.sort();
}

/** The draws in order, and where each one stands. Both rank transforms share this one sort. */
export interface Ranking {
  ascending: Float64Array;
  /** For each draw, the first index of its value in `ascending`. */
  places: Int32Array[];
}

export function rank(chains: Chains): Ranking {
  const ascending = sortedDraws(chains);
  const places = chains.map((chain) => {
    const place = new Int32Array(chain.length);
    for (let i = 0; i < chain.length; i++) place[i] = countBelow(ascending, chain[i]);
    return place;
  });
  return { ascending, places };
}

export function countBelow(ascending: Float64Array, value: number): number {
  let start = 0;
  for (let left = ascending.length; left > 1; left -= left >> 1) {
    // Arithmetic in place of a branch, which the processor would mispredict half the time.
    start += (left >> 1) & -Number(ascending[start + (left >> 1)] < value);
  }
  return start + Number(ascending[start] < value);
}

/** Each draw's normal score. Tied draws share their average rank. */
export function rankNormalised({ ascending, places }: Ranking): Float64Array[] {
  const size = ascending.length;
  const table = scoreTable(size);
  const scores = new Float64Array(size);
  for (let from = 0, to = 0; from < size; from = to) {
    while (to < size && ascending[to] === ascending[from]) to++;
    scores[from] = table[from + to - 1];
  }
  return places.map((place) => gather(scores, place));
}

/** The normal scores of |draw − centre|, whose order comes from walking outwards from the centre. */
export function foldedNormalised({ ascending, places }: Ranking, centre: number): Float64Array[] {
  const size = ascending.length;
  const table = scoreTable(size);
  const scores = new Float64Array(size);
  // The draws from `low` up to `high` have their scores.
  let low = countBelow(ascending, centre);
  let high = low;
  while (high - low < size) {
    const distance = Math.min(
      low > 0 ? centre - ascending[low - 1] : Infinity,
      high < size ? ascending[high] - centre : Infinity,
    );
    let nextLow = low;
    let nextHigh = high;
    while (nextLow > 0 && centre - ascending[nextLow - 1] === distance) nextLow--;
    while (nextHigh < size && ascending[nextHigh] - centre === distance) nextHigh++;
    const score = table[high - low + nextHigh - nextLow - 1];
    while (low > nextLow) scores[--low] = score;
    while (high < nextHigh) scores[high++] = score;
  }
  return places.map((place) => gather(scores, place));
}

function gather(values: Float64Array, indices: Int32Array): Float64Array {
  const gathered = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) gathered[i] = values[indices[i]];
  return gathered;
}

// The quantities of a run all have the same number of draws, so they share a table.
let lastTable = new Float64Array(0);

/** Blom's score Φ⁻¹((r − 3/8) / (size + 1/4)) for the ranks r = 1, 1.5, 2, ..., size. */
function scoreTable(size: number): Float64Array {
  if (lastTable.length === 2 * size - 1) return lastTable;
  const table = new Float64Array(2 * size - 1);
  for (let i = 0; i < size - 1; i++) {
    table[i] = normalQuantile((i / 2 + 5 / 8) / (size + 1 / 4));
    table[table.length - 1 - i] = -table[i];
  }
  lastTable = table;
  return table;
}
