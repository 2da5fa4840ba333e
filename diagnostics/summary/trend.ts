// A break in a trend as a person reads it: a jump, and a slope on either side.
import { BreakColumns, timingOf, type BayesianFit, type TermRole } from 'breakwise';
import type { Occurrence } from './layout.js';
import { marginal, type Marginal } from './draws.js';

/** With lags in the mean, the line is the one that the series settles on in each regime. */
export interface TrendBreak {
  /** The new line less the old one, on the new regime's first row. It is 0 where they are joined. */
  jump: Marginal;
  /** Per step of time. */
  slopeBefore: Marginal;
  slopeAfter: Marginal;
  /** The sum of the lags' coefficients after the break. The nearer it is to 1, the more slowly the series settles. */
  persistence: number;
  /** One step in words, such as `month`. */
  per: string;
  /** The probabilities that the line jumps here, and that its slope changes. */
  probabilities: { jump: number; slope: number };
}

interface Line {
  atZero: number;
  slope: number;
  persistence: number;
}

/** Nothing if the mean has no trend, or if its lags mostly leave no line to settle on. */
export function trendBreak(
  { breaks, series }: BayesianFit,
  occurrences: readonly Occurrence[],
  probability: number,
): TrendBreak | undefined {
  const terms = breaks?.terms ?? [];
  const trend = 1 + terms.findIndex((term) => term.trend);
  if (!breaks || trend === 0) return undefined;
  const columns = new BreakColumns(breaks);
  const timing = timingOf(series);
  const lags = terms.flatMap(({ weights }, j) => (weights ? [j + 1] : []));
  const readings = occurrences.flatMap(({ draw, row, before, after, changed }) => {
    const [old, fresh] = [before, after].map((regime) => {
      return lineOf(terms, (j) => draw[columns.level(regime, j)]);
    });
    if (!old || !fresh) return [];
    const [jumps, bends] = [0, trend].map((j) => changed(j) || lags.some(changed));
    const gap = fresh.atZero - old.atZero + (fresh.slope - old.slope) * timing.time(row - 1);
    return [{ jump: jumps ? gap : 0, old, fresh, jumps, bends }];
  });
  if (2 * readings.length <= occurrences.length) return undefined;
  const chance = (key: 'jumps' | 'bends'): number =>
    (probability * readings.filter((reading) => reading[key]).length) / readings.length;
  return {
    jump: marginal(readings.map(({ jump }) => jump)),
    slopeBefore: marginal(readings.map(({ old }) => old.slope)),
    slopeAfter: marginal(readings.map(({ fresh }) => fresh.slope)),
    persistence: marginal(readings.map(({ fresh }) => fresh.persistence)).q50,
    per: timing.step,
    probabilities: { jump: chance('jumps'), slope: chance('bends') },
  };
}

/**
 * y(t) = a + b t + Σ φᵢ y(t − i) settles on A + B t, where B = b / (1 − Σ φᵢ) and
 * A = (a − B Σ i φᵢ) / (1 − Σ φᵢ). Other regressors are held at their centres.
 */
function lineOf(terms: readonly TermRole[], level: (j: number) => number): Line | undefined {
  let [a, b, persistence, delay] = [level(0), 0, 0, 0];
  terms.forEach(({ trend, weights, centre }, j) => {
    const coefficient = level(j + 1);
    if (trend || weights) a -= coefficient * centre;
    if (trend) b += coefficient;
    weights?.forEach((weight, i) => {
      persistence += coefficient * weight;
      delay += coefficient * weight * (i + 1);
    });
  });
  if (persistence >= 1) return undefined;
  const slope = b / (1 - persistence);
  return { atZero: (a - slope * delay) / (1 - persistence), slope, persistence };
}
