import { fft, fftSize, inverseFft, logGamma, multiplySpectra } from 'breakwise/numerics';

export function noiseVariance(d: number): number {
  return Math.exp(logGamma(1 - 2 * d) - 2 * logGamma(1 - d));
}

/**
 * Fractional noise u, where (1 − B)ᵈ u is white with unit variance.
 *
 * Its finite-sample predictors are known (Hosking, 1981), and they factorise: the innovation at
 * row t = 0, 1, ... is Σⱼ πⱼ bₜ₋ⱼ uₜ₋ⱼ / bₜ, where π holds the coefficients of (1 − B)ᵈ and
 * bₜ ∝ Γ(t + 1 − d) / t!. So one convolution gives all the innovations.
 */
export class FractionalNoise {
  private d = NaN;
  /** b. */
  private readonly weights: Float64Array;
  /** The standard deviation of each row's innovation. */
  readonly deviations: Float64Array;
  /** The transform of π. */
  private readonly kernel: readonly [Float64Array, Float64Array];
  private readonly work: readonly [Float64Array, Float64Array];

  constructor(rows: number) {
    const size = fftSize(2 * rows - 1);
    this.weights = new Float64Array(rows);
    this.deviations = new Float64Array(rows);
    this.kernel = [new Float64Array(size), new Float64Array(size)];
    this.work = [new Float64Array(size), new Float64Array(size)];
  }

  setMemory(d: number): void {
    if (d === this.d) return;
    this.d = d;
    const { weights, deviations } = this;
    const [differences, imaginary] = this.kernel;
    let variance = noiseVariance(d);
    differences.fill(0);
    differences[0] = weights[0] = 1;
    deviations[0] = Math.sqrt(variance);
    for (let t = 1; t < weights.length; t++) {
      const partial = d / (t - d);
      variance *= 1 - partial * partial;
      deviations[t] = Math.sqrt(variance);
      weights[t] = weights[t - 1] * (1 - d / t);
      differences[t] = differences[t - 1] * (1 - (1 + d) / t);
    }
    fft(differences, imaginary.fill(0));
  }

  /** Overwrites two series with their standardised innovations, as one complex convolution. */
  whiten(first: Float64Array, second: Float64Array): void {
    const [real, imaginary] = this.work;
    const firstSize = this.load(first, real);
    const secondSize = this.load(second, imaginary);
    fft(real, imaginary);
    multiplySpectra(real, imaginary, ...this.kernel);
    inverseFft(real, imaginary);
    const { weights, deviations } = this;
    for (let t = 0; t < weights.length; t++) {
      const share = 1 / (weights[t] * deviations[t]);
      first[t] = real[t] * firstSize * share;
      second[t] = imaginary[t] * secondSize * share;
    }
  }

  /** How u moves at `row` and after it, when the standardised innovation at `row` rises by one. */
  response(row: number): Float64Array {
    const { weights, d } = this;
    const response = new Float64Array(weights.length - row);
    let weighted = weights[row] * this.deviations[row];
    for (let lag = 0; lag < response.length; lag++) {
      response[lag] = weighted / weights[row + lag];
      weighted *= (lag + d) / (lag + 1);
    }
    return response;
  }

  /** Writes b·x over its size, so that a large series leaks no rounding error into its partner. */
  private load(x: Float64Array, into: Float64Array): number {
    const { weights } = this;
    let size = 0;
    for (let t = 0; t < x.length; t++) size += Math.abs(x[t]);
    const share = size > 0 ? 1 / size : 0;
    for (let t = 0; t < x.length; t++) into[t] = x[t] * weights[t] * share;
    into.fill(0, x.length);
    return size;
  }
}
