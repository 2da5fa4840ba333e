import { checkChoice, checkInteger, checkOptions, InputError } from 'breakwise';
import { average, normalCdf, studentTCdf, variance } from 'breakwise/numerics';
import { autocovariance, centre } from '../convergence/index.js';
import { checkLossTable, resolutionOf, studentize } from './loss-table.js';

/** The options of `dieboldMariano`. */
export interface DieboldMarianoOptions {
  /** Of the forecasts. Their errors overlap on one row fewer. Default: 1. */
  horizon?: number;
  /** `'sample'` ignores the overlap and uses the normal distribution. Default: `'long-run'`. */
  variance?: 'long-run' | 'sample';
}

/** What `dieboldMariano` gives. */
export interface DieboldMariano {
  /** The first's mean loss less the second's: negative if the first is the better. */
  difference: number;
  /** Null if the losses differ by a constant, which no variance can explain. */
  statistic: number | null;
  /** Two-sided. */
  pValue: number;
}

/** Tests whether two sequences of losses have the same mean. */
export function dieboldMariano(
  first: ArrayLike<number>,
  second: ArrayLike<number>,
  options: DieboldMarianoOptions = {},
): DieboldMariano {
  checkOptions('dieboldMariano', options, ['horizon', 'variance']);
  const rows = checkLossTable({ names: ['first', 'second'], columns: [first, second] });
  const horizon = checkInteger('horizon', options.horizon ?? 1, { min: 1 });
  const kind = checkChoice('variance', options.variance ?? 'long-run', ['long-run', 'sample']);
  if (horizon >= rows) {
    throw new InputError(
      `Horizon ${horizon} needs more than ${rows} rows of losses. Give more rows.`,
    );
  }
  const differences = new Float64Array(rows).map((_, t) => first[t] - second[t]);
  const difference = average(differences);
  // Harvey, Leybourne and Newbold's factor is (n − h)(n − h + 1) / n².
  const meanVariance =
    kind === 'sample'
      ? variance(differences) / rows
      : (longRunVariance(differences, horizon) * rows) / ((rows - horizon) * (rows - horizon + 1));
  const statistic = studentize(difference, Math.sqrt(meanVariance), resolutionOf(first, second));
  if (!Number.isFinite(statistic)) return { difference, statistic: null, pValue: 0 };
  const size = Math.abs(statistic);
  const tail = kind === 'sample' ? normalCdf(-size) : studentTCdf(-size, rows - 1);
  return { difference, statistic, pValue: 2 * tail };
}

/** γ₀ + 2 Σ γₖ over k < horizon. If that is not positive, Bartlett's weights make it so. */
function longRunVariance(values: Float64Array, horizon: number): number {
  const covariance = autocovariance(centre([values]));
  let plain = 0;
  let tapered = 0;
  for (let lag = 0; lag < horizon; lag++) {
    const term = (lag === 0 ? 1 : 2) * covariance(lag);
    plain += term;
    tapered += (1 - lag / horizon) * term;
  }
  return plain > 1e-12 * tapered ? plain : Math.max(tapered, 0);
}
