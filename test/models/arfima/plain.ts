// Slow, plain twins of the ARFIMA routines.
import { Random } from 'breakwise';
import { logGamma } from 'breakwise/numerics';

/** The ARMA autocovariances, from `reach` terms of ψ, convolved with those of fractional noise. */
export function autocovariances({ d, ar, ma }, count, reach = 600) {
  const psi = [1];
  for (let k = 1; k < reach; k++) {
    psi[k] = ar.reduce((total, a, i) => total + a * (psi[k - 1 - i] ?? 0), ma[k - 1] ?? 0);
  }
  const arma = psi.map((_, lag) => {
    let total = 0;
    for (let k = lag; k < reach; k++) total += psi[k] * psi[k - lag];
    return total;
  });
  const noise = [Math.exp(logGamma(1 - 2 * d) - 2 * logGamma(1 - d))];
  for (let k = 1; k < count + reach; k++) noise[k] = (noise[k - 1] * (k - 1 + d)) / (k - d);
  return Array.from({ length: count }, (_, lag) => {
    let total = 0;
    for (let k = 1 - reach; k < reach; k++) total += arma[Math.abs(k)] * noise[Math.abs(lag - k)];
    return total;
  });
}

/** Each row's predictor, latest lag first, and its error variance. */
export function durbinLevinson(gamma) {
  const rows = [{ weights: [], variance: gamma[0] }];
  for (let t = 1; t < gamma.length; t++) {
    const { weights, variance } = rows[t - 1];
    const partial =
      weights.reduce((left, a, i) => left - a * gamma[t - 1 - i], gamma[t]) / variance;
    rows.push({
      weights: [...weights.map((a, i) => a - partial * weights[t - 2 - i]), partial],
      variance: variance * (1 - partial * partial),
    });
  }
  return rows;
}

export const predicted = ({ weights }, y) =>
  weights.reduce((total, a, i) => total + a * y[weights.length - 1 - i], 0);

export function plainLikelihood(y, process, { mean, variance }, reach) {
  const centred = y.map((value) => value - mean);
  const rows = durbinLevinson(autocovariances(process, y.length, reach));
  const residuals = rows.map((row, t) => centred[t] - predicted(row, centred));
  const logLikelihood = rows.reduce((total, row, t) => {
    const spread = variance * row.variance;
    return total - 0.5 * (Math.log(2 * Math.PI * spread) + residuals[t] ** 2 / spread);
  }, 0);
  return { logLikelihood, residuals };
}

/** An exact draw with mean 0 and unit innovation variance. */
export function simulate(process, length, seed) {
  const random = new Random(seed);
  const y = new Float64Array(length);
  durbinLevinson(autocovariances(process, length)).forEach((row, t) => {
    y[t] = predicted(row, y) + Math.sqrt(row.variance) * random.normal();
  });
  return y;
}
