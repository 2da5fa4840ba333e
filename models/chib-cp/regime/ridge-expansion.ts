import {
  cholesky,
  inverseFromFactor,
  LOG_TWO_PI,
  logDiagonal,
  logGamma,
  packedIndex,
  solveLower,
  solveUpper,
} from 'breakwise/numerics';
import { PRECISION_PRIOR, type RegressionData } from '../../regression/index.js';
import { logPriorConstant } from './variance-marginal.js';

const { shape: SHAPE, rate: RATE } = PRECISION_PRIOR;

/** The largest estimated error in a log evidence that is accepted. */
const TOLERANCE = 1e-4;
/** A row with more leverage than this would cost the update its digits. */
const MOST_LEVERAGE = 1e4;

/**
 * The evidence of a long segment that grows a row at a time, in O(p²) a row and without quadrature.
 *
 * It keeps the ridge regression at a variance λ near the mode: P = (X′X + λI)⁻¹ and b = P X′y. The
 * integrand is then an inverse gamma in σ², with shape + (m − p)/2 and rate + |y − Xb|²/2, times
 * exp(−½ log |X′X + λI| − ½ b′b + φ). With σ² = λ (1 + d), to second order in d,
 *
 *     φ = −u d / 2 + w d² / 4 + c d² / (1 + d),   u = λ tr P,  w = λ² tr P²,  c = λ b′Pb / 2,
 *
 * whose mean and variance under the inverse gamma are in closed form.
 */
export class RidgeExpansion {
  private readonly width: number;
  /** P, as a packed lower triangle. */
  private readonly inverse: Float64Array;
  private readonly coefficients: Float64Array;
  /** Px for the row being added. */
  private readonly gain: Float64Array;
  /** By number of rows: the terms of the log evidence that do not depend on the data. */
  private readonly constants: Float64Array;
  private rows = 0;
  private ridge = NaN;
  /** |y − Xb|² + λ b′b. */
  private squares = NaN;
  private logDeterminant = NaN;
  /** The factor by which the determinant has grown since its log was taken. */
  private growth = 1;

  constructor(private readonly data: RegressionData) {
    const { width, design } = data;
    this.width = width;
    this.inverse = new Float64Array(packedIndex(width, 0));
    this.coefficients = new Float64Array(width);
    this.gain = new Float64Array(width);
    const prior = logPriorConstant();
    this.constants = Float64Array.from({ length: design.y.length + 1 }, (_, rows) => {
      return prior - 0.5 * rows * LOG_TWO_PI + logGamma(SHAPE + (rows - width) / 2);
    });
  }

  /** Starts from a segment's moments. Returns whether the expansion is accurate there. */
  start(moments: Float64Array, rows: number, ridge: number): boolean {
    const { width, coefficients } = this;
    const factor = new Float64Array(width * width);
    for (let i = 0, at = 0; i < width; i++) {
      for (let j = 0; j <= i; j++) factor[i * width + j] = moments[at++];
      factor[i * width + i] += ridge;
      coefficients[i] = moments[packedIndex(width, i)];
    }
    if (!cholesky(factor, width)) return false;
    solveLower(factor, width, coefficients);
    this.squares = moments[packedIndex(width, width)];
    for (let i = 0; i < width; i++) this.squares -= coefficients[i] * coefficients[i];
    solveUpper(factor, width, coefficients);
    const inverse = inverseFromFactor(factor, width);
    for (let i = 0, at = 0; i < width; i++) {
      for (let j = 0; j <= i; j++) this.inverse[at++] = inverse[i * width + j];
    }
    this.logDeterminant = 2 * logDiagonal(factor, width);
    this.growth = 1;
    this.rows = rows;
    this.ridge = ridge;
    return !Number.isNaN(this.update(0, 0));
  }

  /** Adds a row and returns the log evidence, or NaN once the expansion needs a new start. */
  add(row: number): number {
    const { width, inverse, coefficients, gain } = this;
    const { x, y } = this.data.design;
    const first = row * width;
    let residual = y[row];
    let leverage = 1;
    for (let i = 0, at = 0; i < width; i++, at++) {
      const value = x[first + i];
      let total = 0;
      for (let j = 0; j < i; j++, at++) {
        total += inverse[at] * x[first + j];
        gain[j] += inverse[at] * value;
      }
      gain[i] = total + inverse[at] * value;
      leverage += value * (total + gain[i]);
      residual -= value * coefficients[i];
    }
    if (!(leverage < MOST_LEVERAGE && this.growth < 1e200)) return NaN;
    const share = 1 / leverage;
    this.rows++;
    this.growth *= leverage;
    this.squares += residual * residual * share;
    return this.update(share, residual * share);
  }

  /** Takes shrink · gain gain′ from P and adds move · gain to b, and returns the log evidence. */
  private update(shrink: number, move: number): number {
    const { width, inverse, coefficients, gain, ridge } = this;
    let size = 0;
    let trace = 0;
    let traceOfSquare = 0;
    let form = 0;
    for (let i = 0, at = 0; i < width; i++, at++) {
      const b = (coefficients[i] += move * gain[i]);
      const scaled = shrink * gain[i];
      for (let j = 0; j < i; j++, at++) {
        const entry = (inverse[at] -= scaled * gain[j]);
        traceOfSquare += 2 * entry * entry;
        form += 2 * entry * b * coefficients[j];
      }
      const diagonal = (inverse[at] -= scaled * gain[i]);
      size += b * b;
      trace += diagonal;
      traceOfSquare += diagonal * diagonal;
      form += diagonal * b * b;
    }
    return this.logEvidence(size, ridge * trace, ridge * ridge * traceOfSquare, 0.5 * ridge * form);
  }

  /** `size` is b′b. */
  private logEvidence(size: number, u: number, w: number, c: number): number {
    const { ridge, rows } = this;
    const shape = SHAPE + (rows - this.width) / 2;
    const rate = RATE + (this.squares - ridge * size) / 2;
    // The mean and variance of d, and a bound on its third moment.
    const mean = rate / ((shape - 1) * ridge) - 1;
    const spread = ((1 + mean) * (1 + mean)) / (shape - 2);
    const drift = Math.abs(mean);
    const third = drift * (mean * mean + 3 * spread) + 4 * spread * spread;
    const error = third * (u * (w / 2 + 2 * c) + c * c);
    // A second mode, at a far larger variance, would gain b′b/2 at most and lose over 5 · shape.
    if (!(error < TOLERANCE && drift < 0.3 && shape > 15 && size < 8 * shape)) return NaN;
    const correction =
      u * ((u * spread) / 8 - mean / 2) +
      (w / 4) * (mean * mean + spread) +
      c * (mean - 1 + (shape * ridge) / rate);
    const logDeterminant = this.logDeterminant + Math.log(this.growth);
    return this.constants[rows] - shape * Math.log(rate) - (logDeterminant + size) / 2 + correction;
  }
}
