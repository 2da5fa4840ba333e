// A regression's likelihood, in the user's units, of levels in the priors' units: the coefficients, the
// log of the errors' squared scale and, for Student errors, log(df − 2).
import { LOG_TWO_PI, studentTLogPdf } from 'breakwise/numerics';
import { eachSegment, type BreakLikelihood, type Surface } from 'breakwise/samplers';
import type { RegressionData } from './data.js';
import { gaussianSurface } from './gaussian.js';

export function gaussianLikelihood(data: RegressionData): BreakLikelihood & { surface: Surface } {
  const { design, width, noiseFloor } = data;
  const logScale = Math.log(data.scaling.scale);
  let made: Surface | undefined;
  // The main thread binds a model too, and seldom needs the running sums.
  const sums = (): Surface => (made ??= gaussianSurface(data.moments, noiseFloor));
  const surface: Surface = {
    value: (from, to, levels, at) => sums().value(from, to, levels, at),
    expand: (from, to, levels, at, out) => sums().expand(from, to, levels, at, out),
  };
  return {
    rows: design.y.length,
    lags: design.lags,
    surface,
    logLikelihood({ count, starts, levels }, first, end, each) {
      let total = 0;
      // Every particle asks for each new row, so this makes no closure for `eachSegment`.
      for (let k = 0; k < count && starts[k] < end; k++) {
        if (starts[k + 1] <= first) continue;
        const from = Math.max(first, starts[k]);
        const to = Math.min(end, starts[k + 1]);
        const at = k * (width + 1);
        if (!each && to - from > 1) {
          total += sums().value(from, to, levels, at) - (to - from) * logScale;
          continue;
        }
        const peak = -0.5 * (LOG_TWO_PI + levels[at + width]) - logScale;
        const curvature = 0.5 * Math.exp(-levels[at + width]);
        for (let row = from; row < to; row++) {
          const value = peak - curvature * (residual(data, levels, at, row) ** 2 + noiseFloor);
          total += value;
          if (each) each[row] = value;
        }
      }
      return total;
    },
  };
}

export function studentLikelihood(data: RegressionData): BreakLikelihood {
  const { design, width, noiseFloor } = data;
  const logScale = Math.log(data.scaling.scale);
  return {
    rows: design.y.length,
    lags: design.lags,
    logLikelihood(path, first, end, each) {
      const { levels } = path;
      let total = 0;
      eachSegment(path, first, end, (from, to, k) => {
        const at = k * (width + 2);
        const df = 2 + Math.exp(levels[at + width + 1]);
        const peak = studentTLogPdf(0, df) - 0.5 * levels[at + width] - logScale;
        const spread = Math.exp(-levels[at + width]) / df;
        const power = 0.5 * (df + 1);
        if (!each)
          total += (to - from) * peak - power * logTerms(data, levels, at, from, to, spread);
        for (let row = from; each && row < to; row++) {
          const square = residual(data, levels, at, row) ** 2 + noiseFloor;
          total += each[row] = peak - power * Math.log(1 + square * spread);
        }
      });
      return total;
    },
  };
}

/** Σ log(1 + spread · error²). The terms are multiplied up, so that hardly any costs a logarithm. */
function logTerms(
  { design: { x, y }, width, noiseFloor }: RegressionData,
  levels: Float64Array,
  at: number,
  from: number,
  to: number,
  spread: number,
): number {
  const least = 1 + noiseFloor * spread;
  // The first four coefficients stay in registers, which halves the time of a HAR's pass.
  const head = width >= 4 ? 4 : 1;
  const b0 = levels[at];
  const b1 = levels[at + 1];
  const b2 = levels[at + 2];
  const b3 = levels[at + Math.min(3, width)];
  let product = 1;
  let logs = 0;
  for (let row = from, entry = from * width; row < to; row++, entry += width) {
    let error = y[row] - b0;
    if (head === 4) error -= b1 * x[entry + 1] + b2 * x[entry + 2] + b3 * x[entry + 3];
    for (let j = head; j < width; j++) error -= levels[at + j] * x[entry + j];
    if ((product *= least + error * error * spread) < 1e100) continue;
    logs += Math.log(product);
    product = 1;
  }
  return logs + Math.log(product);
}

/** Of one row, under the coefficients that start at `levels[at]`. */
export function residual(
  { design: { x, y }, width }: RegressionData,
  levels: Float64Array,
  at: number,
  row: number,
): number {
  let error = y[row];
  for (let j = 0, entry = row * width; j < width; j++) error -= levels[at + j] * x[entry + j];
  return error;
}
