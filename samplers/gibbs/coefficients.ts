import { checkNumber, checkOptions, InputError, type Random } from 'breakwise';
import {
  cholesky,
  LOG_TWO_PI,
  logDiagonal,
  packedIndex,
  solveLower,
  solveUpper,
} from 'breakwise/numerics';

/** Independent normal priors, the same for every coefficient. Default: N(0, 1). */
export interface CoefficientPrior {
  mean?: number;
  sd?: number;
}

/**
 * The Gaussian conditional of a regression's coefficients given its variances. Call `reset`, then
 * `observe` each stretch of rows, then `draw` or `logDensity`. It allocates nothing after it is made.
 */
export class CoefficientConditional {
  private readonly priorMean: number;
  private readonly priorPrecision: number;
  /** The precision matrix, and once factored its Cholesky factor L. */
  private readonly matrix: Float64Array;
  /** Precision × mean, and once factored L′ × mean. */
  private readonly shift: Float64Array;
  private readonly work: Float64Array;
  private factored = false;

  constructor(
    private readonly width: number,
    prior: CoefficientPrior = {},
  ) {
    checkOptions("The coefficients' prior", prior, ['mean', 'sd']);
    this.priorMean = checkNumber('mean', prior.mean ?? 0);
    this.priorPrecision = checkNumber('sd', prior.sd ?? 1, { above: 0 }) ** -2;
    this.matrix = new Float64Array(width * width);
    this.shift = new Float64Array(width);
    this.work = new Float64Array(width);
    this.reset();
  }

  /** Returns to the prior. */
  reset(): this {
    this.matrix.fill(0);
    for (let i = 0; i < this.width; i++) this.matrix[i * this.width + i] = this.priorPrecision;
    this.shift.fill(this.priorPrecision * this.priorMean);
    this.factored = false;
    return this;
  }

  /** Takes in rows by their `PrefixMoments` segment. `weight` is the exponent over their variance. */
  observe(moments: Float64Array, weight: number): this {
    if (this.factored) throw new InputError('Call reset before observing rows after a draw.');
    const { width, matrix, shift } = this;
    const response = packedIndex(width, 0);
    for (let i = 0, at = 0; i < width; i++) {
      for (let j = 0; j <= i; j++) matrix[i * width + j] += weight * moments[at++];
      shift[i] += weight * moments[response + i];
    }
    return this;
  }

  /** Writes a draw into `out`, from `at`. */
  draw(random: Random, out: Float64Array, at = 0): void {
    const { width, matrix, shift, work } = this.factor();
    for (let i = 0; i < width; i++) work[i] = shift[i] + random.normal();
    solveUpper(matrix, width, work);
    out.set(work, at);
  }

  /** The log density of the coefficients that start at `values[at]`. */
  logDensity(values: Float64Array, at = 0): number {
    const { width, matrix, shift } = this.factor();
    let squares = 0;
    for (let j = 0; j < width; j++) {
      let z = -shift[j];
      for (let i = j; i < width; i++) z += matrix[i * width + j] * values[at + i];
      squares += z * z;
    }
    return logDiagonal(matrix, width) - 0.5 * (width * LOG_TWO_PI + squares);
  }

  private factor(): this {
    if (this.factored) return this;
    if (!cholesky(this.matrix, this.width)) {
      throw new InputError(
        'The regressors are too large, or too nearly collinear, for their prior. Standardise them.',
      );
    }
    solveLower(this.matrix, this.width, this.shift);
    this.factored = true;
    return this;
  }
}
