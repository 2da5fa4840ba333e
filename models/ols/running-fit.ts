import { leastSquares } from 'breakwise/numerics';

/** R's `lm` drops a column when what the earlier ones leave of it is 10⁻⁷ of its length. */
const ALIAS_TOLERANCE_SQUARED = 1e-14;

/** The QR factor of the rows taken so far. Plain data. */
export interface Factor {
  rows: number;
  /** R, upper triangular and row-major. */
  triangle: Float64Array;
  /** Q′y. */
  rotated: Float64Array;
  /** What the rotations leave of Σ y². */
  leftover: number;
  /** Each column's Σ x². */
  squares: Float64Array;
}

/** Least squares that takes in one row at a time, by Givens rotations, at O(p²) a row. */
export class RunningFit {
  readonly factor: Factor;
  /** After `solve`. Zero for a column that the earlier ones explain. */
  readonly coefficients: Float64Array;
  /** After `solve`: the unbiased estimate of the error variance. */
  variance = NaN;
  /** After a `solve` that dropped columns: (X′X)⁻¹ of the others. */
  private inverseGram: Float64Array | undefined;
  private readonly scratch: Float64Array;

  /** Starts empty, or from a copy of an earlier factor. */
  constructor(
    private readonly width: number,
    earlier?: Factor,
  ) {
    const zeros = (length = width): Float64Array => new Float64Array(length);
    this.factor = earlier
      ? structuredClone(earlier)
      : {
          rows: 0,
          triangle: zeros(width * width),
          rotated: zeros(),
          leftover: 0,
          squares: zeros(),
        };
    this.coefficients = zeros();
    this.scratch = zeros();
  }

  /** Takes in row t of a row-major `x`, with its response. */
  add(x: Float64Array, t: number, y: number): void {
    const { width, factor, scratch: row } = this;
    const { triangle, rotated, squares } = factor;
    for (let j = 0; j < width; j++) {
      row[j] = x[t * width + j];
      squares[j] += row[j] * row[j];
    }
    let response = y;
    for (let i = 0, at = 0; i < width; i++, at += width) {
      if (row[i] === 0) continue;
      const length = Math.sqrt(triangle[at + i] * triangle[at + i] + row[i] * row[i]);
      const cos = triangle[at + i] / length;
      const sin = row[i] / length;
      triangle[at + i] = length;
      for (let j = i + 1; j < width; j++) {
        const upper = triangle[at + j];
        triangle[at + j] = cos * upper + sin * row[j];
        row[j] = cos * row[j] - sin * upper;
      }
      const upper = rotated[i];
      rotated[i] = cos * upper + sin * response;
      response = cos * response - sin * upper;
    }
    factor.leftover += response * response;
    factor.rows++;
  }

  solve(): void {
    const { width, coefficients } = this;
    const { triangle, rotated, squares, leftover, rows } = this.factor;
    for (let i = width - 1; i >= 0; i--) {
      const pivot = triangle[i * width + i];
      if (pivot * pivot <= ALIAS_TOLERANCE_SQUARED * squares[i]) return this.solveDeficient();
      let value = rotated[i];
      for (let j = i + 1; j < width; j++) value -= triangle[i * width + j] * coefficients[j];
      coefficients[i] = value / pivot;
    }
    this.inverseGram = undefined;
    this.variance = leftover / (rows - width);
  }

  /** After `solve`: x′β for row t. */
  fitted(x: Float64Array, t: number): number {
    let total = 0;
    for (let j = 0; j < this.width; j++) total += x[t * this.width + j] * this.coefficients[j];
    return total;
  }

  /** After `solve`: x′(X′X)⁻¹x for row t. */
  leverage(x: Float64Array, t: number): number {
    const { width, inverseGram, scratch: solved } = this;
    const { triangle } = this.factor;
    const at = t * width;
    let total = 0;
    for (let i = 0; i < width; i++) {
      if (inverseGram) {
        for (let j = 0; j < width; j++) total += x[at + i] * inverseGram[i * width + j] * x[at + j];
      } else {
        let value = x[at + i];
        for (let j = 0; j < i; j++) value -= triangle[j * width + i] * solved[j];
        solved[i] = value / triangle[i * width + i];
        total += solved[i] * solved[i];
      }
    }
    return total;
  }

  /** The regression of Q′y on R has the same solution, and the same aliased columns, as the rows'. */
  private solveDeficient(): void {
    const { triangle, rotated, leftover, rows } = this.factor;
    const fit = leastSquares(triangle, rotated);
    this.coefficients.set(fit.coefficients);
    this.inverseGram = fit.inverseGram;
    this.variance = (leftover + fit.residualSquares) / (rows - this.width + fit.aliased.length);
  }
}
