import { autoregressiveCovariances, crossCovariances } from './covariances.js';
import { FractionalNoise } from './fractional-noise.js';
import { divideByLags, multiplyByLags, negated, type Order, type Process } from './process.js';

/**
 * The exact innovations of an ARFIMA process with unit variance, in O(n log n).
 *
 * Write y = θ(B) z and φ(B) z = u, and let s be the r = max(p, q) values of z before the sample.
 * Filtering y by φ(B) / θ(B) from rest gives u + Gs, and whitening that as fractional noise gives
 * a = ε + Gs, with ε white. With C = Cov(ε, s) and S = Var(s),
 *
 *     Var(a) = I + U K U′,  where U = (G, C) and K = (S, I; I, 0).
 *
 * That is the variance of a regression on U whose 2r coefficients have "covariance" K. Recursive
 * least squares factorises it, although K is indefinite. Every step is lower triangular, so the
 * innovations of a are those of y.
 */
export class InnovationFilter {
  readonly noise: FractionalNoise;
  /** The columns of U. */
  readonly loadings: Float64Array[];
  /** After `run`: the series and a column of ones, as standardised innovations. */
  readonly series: Float64Array;
  readonly ones: Float64Array;
  /** After `run`: the standard deviation of each row's innovation. */
  readonly deviations: Float64Array;
  /** After `run`: the coefficients of U for the series, and what is left of K. */
  readonly coefficients: Float64Array;
  readonly covariance: Float64Array;
  private readonly cross: Float64Array;
  private readonly rank: number;

  /** The `ahead` rows after the values are taken as zeros, and are whitened but not regressed. */
  constructor(
    private readonly values: Float64Array,
    [p, q]: Order,
    ahead = 0,
  ) {
    this.rank = Math.max(p, q);
    const width = 2 * this.rank;
    const column = (): Float64Array => new Float64Array(values.length + ahead);
    this.noise = new FractionalNoise(values.length + ahead);
    this.loadings = Array.from({ length: width }, column);
    this.series = column();
    this.ones = column();
    this.deviations = new Float64Array(values.length);
    this.coefficients = new Float64Array(width);
    this.covariance = new Float64Array(width * width);
    this.cross = new Float64Array(values.length + ahead + this.rank + 1);
  }

  /** Rounding can make a variance negative at the very edge of stationarity. That leaves NaN. */
  run(process: Process): void {
    const { noise, series, ones } = this;
    noise.setMemory(process.d);
    series.fill(0).set(this.values);
    for (const column of [series, ones.fill(1)]) {
      divideByLags(column, process.ma);
      multiplyByLags(column, negated(process.ar));
    }
    noise.whiten(series, ones);
    crossCovariances(process, this.cross);
    this.loadPresample(process);
    this.regress();
  }

  /** Sets U and K. Column i of G and of C belongs to z at i + 1 rows before the sample. */
  private loadPresample({ ar, ma }: Process): void {
    const { rank, loadings, cross, covariance } = this;
    const presample = autoregressiveCovariances(ar, cross, rank);
    covariance.fill(0);
    for (let i = 0; i < rank; i++) {
      const [response, link] = [loadings[i], loadings[rank + i]];
      response.fill(0).set(ma.slice(i));
      divideByLags(response, ma);
      multiplyByLags(response, negated(ar));
      for (let t = 0; t + i < ar.length; t++) response[t] += ar[t + i];
      link.set(cross.subarray(i + 1, i + 1 + link.length));
      this.noise.whiten(response, link);

      for (let j = 0; j < rank; j++) covariance[2 * rank * i + j] = presample[Math.abs(i - j)];
      covariance[2 * rank * i + rank + i] = covariance[2 * rank * (rank + i) + i] = 1;
    }
  }

  private regress(): void {
    const { loadings, series, ones, deviations, coefficients, covariance } = this;
    const width = loadings.length;
    const [row, gain, forOnes] = [0, 1, 2].map(() => new Float64Array(width));
    const noiseDeviations = this.noise.deviations;
    coefficients.fill(0);
    for (let t = 0; t < deviations.length; t++) {
      let variance = 1;
      let error = series[t];
      let errorOfOnes = ones[t];
      for (let i = 0; i < width; i++) row[i] = loadings[i][t];
      for (let i = 0; i < width; i++) {
        let total = 0;
        for (let j = 0; j < width; j++) total += covariance[i * width + j] * row[j];
        gain[i] = total;
        variance += row[i] * total;
        error -= row[i] * coefficients[i];
        errorOfOnes -= row[i] * forOnes[i];
      }
      const precision = 1 / variance;
      for (let i = 0; i < width; i++) {
        const weight = gain[i] * precision;
        coefficients[i] += weight * error;
        forOnes[i] += weight * errorOfOnes;
        for (let j = 0; j <= i; j++) {
          covariance[j * width + i] = covariance[i * width + j] -= weight * gain[j];
        }
      }
      const deviation = Math.sqrt(variance);
      series[t] = error * deviation * precision;
      ones[t] = errorOfOnes * deviation * precision;
      deviations[t] = deviation * noiseDeviations[t];
    }
  }
}
