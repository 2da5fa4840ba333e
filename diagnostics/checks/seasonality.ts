// Whether the residuals' mean depends on their place in a season: an analysis of variance for each
// period, with Bonferroni's correction for having tried them all.
import { timingOf, type BayesianFit } from 'breakwise';
import { chiSquareTail } from 'breakwise/numerics';
import { correlationsOf, standardised } from '../statistics.js';

const LONGEST_PERIOD = 60;
const FEWEST_CYCLES = 3;

interface Season {
  period: number;
  pValue: number;
}

/** A test of values on the rows of the likelihood, which are the last `n`. @plumbing */
export function seasonTest({
  series,
  n,
}: Pick<BayesianFit, 'series' | 'n'>): (values: Float64Array) => Season {
  const { time } = timingOf(series);
  const lags = series.values.length - n;
  const steps = Int32Array.from({ length: n }, (_, i) => {
    return Math.abs(Math.round(time(lags + i) - time(lags))) % 2 ** 31;
  });
  const longest = Math.min(LONGEST_PERIOD, Math.floor((n - 1) / FEWEST_CYCLES));
  return (values) => likeliestSeason(values, steps, longest);
}

/** After an AR(1) filter, so that plain persistence does not pass for a long season. */
function likeliestSeason(values: Float64Array, steps: Int32Array, longest: number): Season {
  const persistence = Math.max(0, correlationsOf(values)(1));
  const filtered = values.slice(1);
  for (let t = 0; t < filtered.length; t++) filtered[t] -= persistence * values[t];
  const errors = standardised(filtered);
  let best = { period: 2, surprise: -Infinity, statistic: 0, df: 1 };
  for (let period = 2; period <= longest; period++) {
    const { sums, counts } = addUp(errors, steps.subarray(1), period);
    let [statistic, df] = [0, -1];
    for (let place = 0; place < period; place++) {
      if (counts[place] === 0) continue;
      statistic += sums[place] ** 2 / counts[place];
      df++;
    }
    // Chernoff's bound on −2 log p ranks periods whose p-values underflow, and puts none below its multiples.
    const surprise = statistic > df ? statistic - df - df * Math.log(statistic / df) : 0;
    if (surprise > best.surprise) best = { period, surprise, statistic, df };
  }
  return {
    period: best.period,
    pValue: Math.min(1, (longest - 1) * chiSquareTail(best.statistic, best.df)),
  };
}

function addUp(values: Float64Array, steps: Int32Array, period: number) {
  const [sums, counts] = [new Float64Array(period), new Float64Array(period)];
  for (let t = 0; t < values.length; t++) {
    const place = steps[t] % period;
    sums[place] += values[t];
    counts[place]++;
  }
  return { sums, counts };
}
