// The built-in sort, with a search for each draw's place, took half the time of the stopping rule.

/** Insertion is quickest up to this length. */
const SHORT = 32;

/** Sorts finite values in place, and returns the index that each one came from. */
export function sortWithOrigins(values: Float64Array): Int32Array {
  const origins = new Int32Array(values.length);
  for (let i = 0; i < origins.length; i++) origins[i] = i;
  distribute(values, origins);
  insertionSort(values, origins);
  return origins;
}

/** Deals values into as many equal bins, and crowded bins again, which leaves them nearly sorted. */
function distribute(values: Float64Array, origins: Int32Array): void {
  const { least, range } = extent(values);
  if (range === 0) return;
  const ends = new Int32Array(values.length + 1);
  const bins = binsOf(values, least, range, ends);
  for (let bin = 1; bin < ends.length; bin++) ends[bin] += ends[bin - 1];
  deal(values, origins, bins, ends);
  for (let bin = 0, start = 0; bin < values.length; start = ends[bin++]) {
    if (ends[bin] - start <= SHORT) continue;
    distribute(values.subarray(start, ends[bin]), origins.subarray(start, ends[bin]));
  }
}

function extent(values: Float64Array): { least: number; range: number } {
  let least = values[0];
  let most = least;
  for (let i = 1; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return { least, range: Math.min(most - least, Number.MAX_VALUE) };
}

/** Each value's bin. A bin's count goes into the next place of `counts`. */
function binsOf(
  values: Float64Array,
  least: number,
  range: number,
  counts: Int32Array,
): Int32Array {
  const bins = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    bins[i] = Math.min(1, (values[i] - least) / range) * (values.length - 1);
    counts[bins[i] + 1]++;
  }
  return bins;
}

/** Moves each value to the next free place of its bin, so that `places` turns from starts to ends. */
function deal(
  values: Float64Array,
  origins: Int32Array,
  bins: Int32Array,
  places: Int32Array,
): void {
  const oldValues = values.slice();
  const oldOrigins = origins.slice();
  for (let i = 0; i < values.length; i++) {
    const place = places[bins[i]]++;
    values[place] = oldValues[i];
    origins[place] = oldOrigins[i];
  }
}

function insertionSort(values: Float64Array, origins: Int32Array): void {
  for (let i = 1; i < values.length; i++) {
    const value = values[i];
    const origin = origins[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) {
      values[at] = values[at - 1];
      origins[at] = origins[at - 1];
    }
    values[at] = value;
    origins[at] = origin;
  }
}
