// Chib's (1998) sampler.
import type { Kernel } from 'breakwise';
import { squaredResiduals } from 'breakwise/numerics';
import {
  CoefficientConditional,
  conditional,
  drawVariance,
  forwardBackward,
} from 'breakwise/samplers';
import {
  PRECISION_PRIOR,
  regressionRegimes,
  type RegressionPosition as Position,
} from '../../regression/index.js';
import type { ChibProblem } from '../problem.js';

/** The full conditionals of regime k's parameters. Each result is valid until the next call. */
export function regimeConditionals({ data }: ChibProblem) {
  const { width, noiseFloor } = data;
  const moments = new Float64Array(data.moments.size);
  const law = new CoefficientConditional(width);
  const load = ({ breaks }: Position, k: number, rows: number): number => {
    const [from, to] = [k > 0 ? breaks[k - 1] : 0, k < breaks.length ? breaks[k] : rows];
    data.moments.segment(from, to, moments);
    return to - from;
  };
  return {
    coefficients(position: Position, k: number, rows: number, exponent: number) {
      load(position, k, rows);
      return law.reset().observe(moments, exponent / position.levels[k * (width + 1) + width]);
    },
    /** What the variance depends on. */
    residuals(position: Position, k: number, rows: number) {
      const count = load(position, k, rows);
      const squares = squaredResiduals(moments, 0, position.levels, k * (width + 1), width);
      return { count, squares: squares + count * noiseFloor };
    },
  };
}

/** The three blocks of a sweep, in its order. */
export function gibbsBlocks(
  problem: ChibProblem,
): Record<'coefficients' | 'variances' | 'breaks', Kernel<Position>> {
  const { data, durations } = problem;
  const conditionals = regimeConditionals(problem);
  const stride = data.width + 1;
  return {
    coefficients: conditional((position, random, { rows, exponent }) => {
      for (let k = 0; k <= position.breaks.length; k++) {
        const law = conditionals.coefficients(position, k, rows, exponent);
        law.draw(random, position.levels, k * stride);
      }
    }),
    variances: conditional((position, random, { rows, exponent }) => {
      for (let k = 0; k <= position.breaks.length; k++) {
        const errors = conditionals.residuals(position, k, rows);
        const variance = drawVariance(random, PRECISION_PRIOR, errors, exponent);
        position.levels[k * stride + data.width] = variance;
      }
    }),
    breaks: forwardBackward(regressionRegimes(data, durations)),
  };
}
