// Probabilities on the whole numbers.
import { countBelow } from 'breakwise/numerics';
import { densityTable } from './density-table.js';
import type { Guess, LogDensity, Table } from './table.js';

/** A law that needs more terms than this is integrated as a step function. */
const MOST_TERMS = 300;
const LOG_NEGLIGIBLE = Math.log(1e-9);

/** Adds terms outwards from the guess, on the likelier side, until none that matters is left. */
export function countTable(logProbability: LogDensity, guess: Guess, spacing?: number): Table {
  const start = Math.round(guess.centre);
  const [down, up]: number[][] = [[], []];
  let [low, high] = [logProbability(start - 1), logProbability(start)];
  let mass = 0;
  while (mass < 1 - 1e-6 || Math.max(low, high) > LOG_NEGLIGIBLE) {
    if (down.length + up.length === MOST_TERMS) return wideTable(logProbability, guess, spacing);
    if (low > high || (low === high && down.length < up.length)) {
      mass += down[down.push(Math.exp(low)) - 1];
      low = logProbability(start - 1 - down.length);
    } else {
      mass += up[up.push(Math.exp(high)) - 1];
      high = logProbability(start + up.length);
    }
  }
  const first = start - down.length;
  const shares = [...down.reverse(), ...up].map((probability) => probability / mass);
  const shift = shares.reduce((total, share, i) => total + share * i, 0);
  const below = Float64Array.from(shares);
  for (let i = 1; i < below.length; i++) below[i] += below[i - 1];
  return {
    mass,
    mean: first + shift,
    variance: shares.reduce((total, share, i) => total + share * (i - shift) ** 2, 0),
    cdf: (x) => (x < first ? 0 : (below[Math.floor(x) - first] ?? 1)),
    quantile: (p) => first + Math.min(below.length - 1, countBelow(below, p)),
  };
}

function wideTable(logProbability: LogDensity, guess: Guess, spacing?: number): Table {
  const steps = densityTable((x) => logProbability(Math.round(x)), guess, spacing);
  return {
    ...steps,
    variance: steps.variance - 1 / 12,
    cdf: (x) => steps.cdf(Math.floor(x) + 0.5),
    quantile: (p) => Math.round(steps.quantile(p)),
  };
}
