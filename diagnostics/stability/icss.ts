// Inclán and Tiao (1994). A break is the 0-based index of a regime's first value.
import { toSeries, type SeriesLike } from 'breakwise';
import { sum } from 'breakwise/numerics';
import { squaresOf } from '../statistics.js';
import { bridgeTail } from './distributions.js';
import { criticalValue, significanceOf, type FluctuationOptions } from './fluctuation.js';
import { regimesBetween, type VarianceRegimes } from './regimes.js';
import { deviationsOf, place, type TestResult } from './result.js';

/** The break within [from, to), if there is a significant one. */
type Search = (from: number, to: number) => number | undefined;

const MOST_PASSES = 100;
/** Breaks have settled when none moves by more rows than this. */
const SETTLED = 2;

/** The test for one change in the variance of independent normal values. */
export function cusumOfSquares(values: SeriesLike): TestResult {
  const series = toSeries(values);
  const { statistic, at } = largestDeparture(
    squaresOf(deviationsOf('cusum-of-squares', series, 3)),
  );
  const pValue = bridgeTail(statistic);
  return { name: 'cusum-of-squares', statistic, pValue, ...place(series, at) };
}

/** Regimes of variance by iterated cumulative sums of squares. Heavy tails give it too many. */
export function icss(values: SeriesLike, options: FluctuationOptions = {}): VarianceRegimes {
  const critical = criticalValue(bridgeTail, significanceOf('icss', options));
  const series = toSeries(values);
  const squares = squaresOf(deviationsOf('icss', series, 3));
  const search: Search = (from, to) => {
    const { statistic, at } = largestDeparture(squares.subarray(from, to));
    return statistic > critical ? from + at : undefined;
  };

  let breaks = candidates(search, squares.length);
  let settled = false;
  for (let pass = 0; pass < MOST_PASSES && !settled; pass++) {
    const before = breaks;
    breaks = recheck(search, before, squares.length);
    settled =
      breaks.length === before.length &&
      breaks.every((at, k) => Math.abs(at - before[k]) <= SETTLED);
  }
  const warnings = settled
    ? []
    : ['The ICSS breaks did not settle. Those of its last pass are given.'];
  return { regimes: regimesBetween(breaks, squares, series), warnings };
}

/** The largest √(n/2) |Cₖ / Cₙ − k / n|, where Cₖ sums the first k squares, and its k. */
function largestDeparture(squares: Float64Array): { statistic: number; at: number } {
  const n = squares.length;
  const total = sum(squares);
  let largest = 0;
  let at = 1;
  for (let k = 1, running = 0; k < n; k++) {
    running += squares[k - 1];
    const departure = Math.abs(running / total - k / n);
    if (departure > largest) {
      largest = departure;
      at = k;
    }
  }
  return { statistic: Math.sqrt(n / 2) * largest, at };
}

/** Finds the first and last breaks of a stretch, and then does the same between them. */
function candidates(search: Search, length: number): number[] {
  const found: number[] = [];
  let [from, to] = [0, length];
  for (let middle = search(from, to); middle !== undefined; middle = search(from, to)) {
    const first = follow(middle, (at) => search(from, at));
    const last = follow(middle, (at) => search(at, to));
    found.push(first, last);
    [from, to] = [first, last];
  }
  return distinct(found);
}

function follow(start: number, next: (at: number) => number | undefined): number {
  let at = start;
  for (let further = next(at); further !== undefined; further = next(at)) at = further;
  return at;
}

/** Seeks each break again between its neighbours, and drops it if it is not found. */
function recheck(search: Search, breaks: number[], length: number): number[] {
  const edges = [0, ...breaks, length];
  return distinct(breaks.flatMap((_, k) => search(edges[k], edges[k + 2]) ?? []));
}

function distinct(breaks: number[]): number[] {
  return [...new Set(breaks)].sort((a, b) => a - b);
}
