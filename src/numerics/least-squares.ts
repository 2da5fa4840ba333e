export interface LeastSquares {
  /** Zero for an aliased column. */
  coefficients: Float64Array;
  /** Columns that the earlier ones explain. They are dropped, as R's `lm` drops them. */
  aliased: number[];
  residuals: Float64Array;
  residualSquares: number;
  /** (X′X)⁻¹, row-major, with zeros for aliased columns. */
  inverseGram: Float64Array;
}

const ALIAS_TOLERANCE = 1e-7;

/** Least squares for a row-major `x`, by Givens rotations that take in one row at a time. */
export function leastSquares(x: Float64Array, y: Float64Array): LeastSquares {
  const width = x.length / y.length;
  const kept = Array.from({ length: width }, (_, j) => j);
  const aliased: number[] = [];
  for (;;) {
    const triangle = triangularise(x, y, kept);
    const first = firstAliased(triangle, kept.length);
    if (first < 0) return { ...solve(triangle, kept, x, y), aliased };
    aliased.push(...kept.splice(first, 1));
  }
}

/** The rows of R in the QR factorisation of (X, y), for the kept columns. */
function triangularise(x: Float64Array, y: Float64Array, kept: number[]): Float64Array[] {
  const width = x.length / y.length;
  const size = kept.length;
  const triangle = kept.map(() => new Float64Array(size + 1));
  const row = new Float64Array(size + 1);
  for (let t = 0; t < y.length; t++) {
    for (let j = 0; j < size; j++) row[j] = x[t * width + kept[j]];
    row[size] = y[t];
    for (let i = 0; i < size; i++) {
      const upper = triangle[i];
      const length = Math.sqrt(upper[i] * upper[i] + row[i] * row[i]);
      if (length === 0) continue;
      const cos = upper[i] / length;
      const sin = row[i] / length;
      for (let j = i; j <= size; j++) {
        const rotated = cos * upper[j] + sin * row[j];
        row[j] = cos * row[j] - sin * upper[j];
        upper[j] = rotated;
      }
    }
  }
  return triangle;
}

function firstAliased(triangle: Float64Array[], size: number): number {
  for (let j = 0; j < size; j++) {
    const norm = Math.hypot(...triangle.map((row) => row[j]));
    if (triangle[j][j] <= ALIAS_TOLERANCE * norm) return j;
  }
  return -1;
}

function solve(
  triangle: Float64Array[],
  kept: number[],
  x: Float64Array,
  y: Float64Array,
): Omit<LeastSquares, 'aliased'> {
  const width = x.length / y.length;
  const backSubstitute = (right: (i: number) => number): Float64Array => {
    const solution = new Float64Array(width);
    for (let i = kept.length - 1; i >= 0; i--) {
      let value = right(i);
      for (let j = i + 1; j < kept.length; j++) value -= triangle[i][j] * solution[kept[j]];
      solution[kept[i]] = value / triangle[i][i];
    }
    return solution;
  };
  const coefficients = backSubstitute((i) => triangle[i][kept.length]);

  // (X′X)⁻¹ = R⁻¹ R′⁻¹, summed over the columns of R⁻¹.
  const inverseGram = new Float64Array(width * width);
  for (let k = 0; k < kept.length; k++) {
    const column = backSubstitute((i) => (i === k ? 1 : 0));
    for (const i of kept) for (const j of kept) inverseGram[i * width + j] += column[i] * column[j];
  }

  const residuals = Float64Array.from(y);
  let residualSquares = 0;
  for (let t = 0; t < y.length; t++) {
    for (let j = 0; j < width; j++) residuals[t] -= x[t * width + j] * coefficients[j];
    residualSquares += residuals[t] * residuals[t];
  }
  return { coefficients, residuals, residualSquares, inverseGram };
}
