// Randomised quantile residuals (Dunn and Smyth, 1996) from a likelihood alone. If y has the
// distribution F, then Φ⁻¹(u) is standard normal for u uniform between F(y−) and F(y).
import type { Random, Residuals } from 'breakwise';
import { logAddExp, normalQuantile, variance } from 'breakwise/numerics';
import type { Definition } from './definition.js';
import {
  findOutcomes,
  isProper,
  restricted,
  rowDensity,
  tabulate,
  type Outcomes,
} from './forecast/outcomes.js';
import type { Guess, LogDensity } from './forecast/table.js';
import type { Values } from './parameters.js';
import type { RowData } from './rows.js';
import { NO_STATE, stateAt, type StateValues } from './state.js';

/** Rows on which the kind of outcome is tried, as shares of the sample. */
const TRIALS = [0.1, 0.5, 0.9];
/** Distances from y, in units of the noise, at which a tail is summed: exp(u) for u half a unit apart. */
const STEP = 0.5;
const DISTANCES = Float64Array.from({ length: 22 }, (_, i) => Math.exp(STEP * i - 5.75));
/** A tail is cut where a term adds less than this share of it. */
const NEGLIGIBLE = 1e-6;
/** The sum across the peak is rough, and only vouches for the other, which is the one that is used. */
const ROUGH = 0.05;
/** A table's error is absolute and a sum's is relative, so a tail this small is taken from the sum. */
const FAR_TAIL = 1e-4;
/** A score stops at this tail, which is 7 deviations. */
const SMALLEST_TAIL = 1e-12;

/** None, unless the likelihood of each row adds up to 1. `known` keeps what one call learns for the next. */
export function quantileResiduals(
  definition: Definition,
  observed: RowData,
  parametersAt: (t: number) => Values,
  known: { outcomes?: Outcomes },
  random: Random,
): Residuals | undefined {
  const { y, lags } = observed;
  const data = { ...observed, y: y.slice() };
  const scale = Math.sqrt(variance(y.subarray(1).map((value, t) => value - y[t])) / 2) || 1;
  const states: StateValues[] = [];
  for (let t = lags, state = NO_STATE; t < y.length; t++)
    states.push((state = stateAt(definition.state, state, parametersAt(t), observed, t)));
  const atRow = <Result>(t: number, use: (density: LogDensity, guess: Guess) => Result): Result => {
    const density = rowDensity(definition, parametersAt(t), data, t, states[t - lags]);
    const result = use(density, { centre: y[t], scale });
    data.y[t] = y[t];
    return result;
  };
  try {
    const trials = TRIALS.map((share) => lags + Math.round(share * (y.length - 1 - lags)));
    const outcomes = (known.outcomes ??= findOutcomes(y, (candidate) =>
      trials.map((t) => atRow(t, (density, guess) => tabulate(density, candidate, guess).mass)),
    ));
    const scores = new Float64Array(y.length - lags);
    for (let i = 0; i < scores.length; i++) {
      scores[i] = atRow(lags + i, (density, guess) => scoreOf(density, outcomes, guess, random));
      if (Number.isNaN(scores[i])) return undefined;
    }
    return { scores, whole: outcomes.whole };
  } catch {
    // A fit asks no more of a likelihood than that it hold at the values observed.
    return undefined;
  }
}

/** The score of the value `guess.centre`, or NaN if its row has no proper distribution. */
function scoreOf(density: LogDensity, outcomes: Outcomes, guess: Guess, random: Random): number {
  const { whole } = outcomes;
  const own = restricted(density, outcomes);
  const atom = whole ? Math.exp(own(guess.centre)) : 0;
  const line = whole ? { density: own, guess } : onTheLine(own, guess);
  const tailOf = whole ? countTail : densityTail;
  let [below, above] = [tailOf(line.density, line.guess, -1), tailOf(line.density, line.guess, 1)];
  // The quick sums miss an edge, or a narrow peak far from y, and then do not add up to 1.
  if (!(Math.abs(below + atom + above - 1) < ROUGH) || below + atom === 0 || above + atom === 0) {
    const table = tabulate(density, outcomes, guess);
    if (!isProper(table)) return NaN;
    const finer = (tabulated: number, summed: number): number =>
      tabulated < FAR_TAIL && summed > 0 ? summed : tabulated;
    below = finer(table.cdf(guess.centre - +whole), below);
    above = finer(1 - table.cdf(guess.centre), above);
  }
  const share = random.uniform();
  [below, above] = [below + share * atom, above + (1 - share) * atom];
  const tail = Math.max(SMALLEST_TAIL, Math.min(below, above));
  return (below < above ? 1 : -1) * normalQuantile(tail);
}

/** A density that ends at 0, or at 0 and 1, as that of the log or the log odds, which has no edge. */
function onTheLine(density: LogDensity, guess: Guess): { density: LogDensity; guess: Guess } {
  const { centre: y, scale } = guess;
  if (y <= 0 || density(-1e-9 * y) > -Infinity) return { density, guess };
  if (y >= 1 || density(1 + 1e-9) > -Infinity) {
    const logged = (w: number): number => density(Math.exp(w)) + w;
    return { density: logged, guess: { centre: Math.log(y), scale: Math.min(1, scale / y) } };
  }
  const odds = (w: number): number => density(1 / (1 + Math.exp(-w))) + w - 2 * logAddExp(0, w);
  const centre = Math.log(y / (1 - y));
  return { density: odds, guess: { centre, scale: Math.min(1, scale / (y * (1 - y))) } };
}

/** The trapezoid rule in the log of the distance, which suits any scale and any weight of tail. */
function densityTail(density: LogDensity, { centre, scale }: Guess, side: number): number {
  let total = 0;
  for (let i = 0; i < DISTANCES.length; i++) {
    const term = DISTANCES[i] * Math.exp(density(centre + side * scale * DISTANCES[i]));
    // So close to y the density is flat, and the nearer terms are a geometric series.
    total += i === 0 ? term / (1 - Math.exp(-STEP)) : term;
    if (term < NEGLIGIBLE * total) break;
  }
  return STEP * scale * total;
}

function countTail(probability: LogDensity, { centre }: Guess, side: number): number {
  let total = 0;
  for (let distance = 1; distance <= 200; distance++) {
    const term = Math.exp(probability(centre + side * distance));
    total += term;
    if (term <= NEGLIGIBLE * total) break;
  }
  return total;
}
