import { InputError } from '../errors.js';
import { average } from '../numerics/index.js';
import { checkFlags, checkNumber } from '../options.js';

/** How a series' values come from its data. */
export interface Transform {
  /** Applied before the log. */
  multiply: number;
  log: boolean;
  /** Model the changes from row to row, after any log. */
  difference?: boolean;
}

export const TRANSFORM_KEYS = ['multiply', 'log', 'difference'];

/** Daily realized variances have a skewness near 10, and their logs one under 1. */
const STRONG_SKEW = 2;

export function checkTransform(options: Partial<Transform>): Transform {
  const { multiply = 1, log = false, difference = false } = options;
  if (checkNumber('multiply', multiply) === 0) {
    throw new InputError('--multiply 0 would make the series constant. Give another factor.');
  }
  checkFlags({ log, difference });
  return { multiply, log, ...(difference && { difference }) };
}

/** Multiplies finite values and takes their log. `place` says where a value is, for an error. */
export function applyTransform(
  raw: Float64Array,
  { multiply, log }: Transform,
  place: (index: number) => string,
): Float64Array {
  return raw.map((x, i) => {
    const scaled = x * multiply;
    if (log && scaled <= 0) {
      throw new InputError(
        `${place(i)} is ${scaled}, and --log needs values above zero. ` +
          'Correct or remove the row, or leave out --log.',
      );
    }
    if (!Number.isFinite(scaled)) {
      throw new InputError(`${place(i)} is infinite once multiplied. Give a smaller --multiply.`);
    }
    return log ? Math.log(scaled) : scaled;
  });
}

export function skewWarnings(values: Float64Array, { log, difference }: Transform): string[] {
  if (log || difference || values.length < 20 || values.some((x) => x <= 0)) return [];
  // Relative to the mean, so that the powers neither overflow nor vanish.
  const mean = average(values);
  let [squares, cubes] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const deviation = values[i] / mean - 1;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  const skewness = cubes / values.length / (squares / values.length) ** 1.5;
  if (!(skewness > STRONG_SKEW)) return [];
  return [
    `The series is positive and strongly skewed (skewness ${skewness.toFixed(1)}), so its ` +
      'spikes may pass for breaks. Consider --log.',
  ];
}
