import type { RegressionData } from '../../regression/data.js';

/** The share of a split's log-likelihood gain that counts. Below 1, to favour exploring. */
const HEAT = 0.7;

/**
 * How much each row looks like a break in one parameter, from 0 to 1. Windows of many widths are
 * compared on either side of each row, on the no-break residuals. A row scores highly where the gain
 * from splitting there is large, and is the largest nearby.
 */
export function scanForBreaks(data: RegressionData, parameter: number, rows: number): Float64Array {
  const sums = runningSums(data, parameter, rows);
  const gainsOf = parameter === data.width ? varianceGains : coefficientGains;
  const scores = new Float64Array(rows);
  const gains = new Float64Array(rows);
  for (let narrow = 1; narrow < rows; narrow *= narrow < 100 ? 3 : 5) {
    const wide = Math.max(100, 2 * narrow);
    // A short regime pays for two breaks, and a sharp date gains nothing from its neighbours.
    const threshold = Math.max(5, 14 - 1.5 * Math.log(narrow));
    const windows =
      narrow < 100
        ? [
            [narrow, wide],
            [wide, narrow],
          ]
        : [[narrow, narrow]];
    for (const [left, right] of windows) {
      gainsOf(sums, left, right, gains);
      keepLocalShares(gains, narrow, threshold, scores);
    }
  }
  return scores;
}

/** Running sums of x², x·e and e², where e is the no-break residual. */
interface Sums {
  xx: Float64Array;
  xe: Float64Array;
  ee: Float64Array;
  floor: number;
}

function runningSums(
  { design, width, noBreak }: RegressionData,
  parameter: number,
  rows: number,
): Sums {
  const [xx, xe, ee] = [0, 1, 2].map(() => new Float64Array(rows + 1));
  for (let t = 0; t < rows; t++) {
    let residual = design.y[t];
    for (let j = 0; j < width; j++) residual -= design.x[t * width + j] * noBreak.coefficients[j];
    const x = parameter < width ? design.x[t * width + parameter] : 1;
    xx[t + 1] = xx[t] + x * x;
    xe[t + 1] = xe[t] + x * residual;
    ee[t + 1] = ee[t] + residual * residual;
  }
  return { xx, xe, ee, floor: 1e-3 * noBreak.variance };
}

function varianceGains(
  { ee, floor }: Sums,
  left: number,
  right: number,
  gains: Float64Array,
): void {
  for (let t = 1; t < gains.length; t++) {
    const from = Math.max(0, t - left);
    const to = Math.min(gains.length, t + right);
    const before = ee[t] - ee[from] + floor;
    const after = ee[to] - ee[t] + floor;
    const pooled = (before + after) / (to - from);
    gains[t] =
      -0.5 * (t - from) * Math.log(before / ((t - from) * pooled)) -
      0.5 * (to - t) * Math.log(after / ((to - t) * pooled));
  }
}

function coefficientGains(sums: Sums, left: number, right: number, gains: Float64Array): void {
  const { xx, xe, ee, floor } = sums;
  for (let t = 1; t < gains.length; t++) {
    const from = Math.max(0, t - left);
    const to = Math.min(gains.length, t + right);
    const before = xx[t] - xx[from];
    const after = xx[to] - xx[t];
    const contrast = (xe[t] - xe[from]) * after - (xe[to] - xe[t]) * before;
    const variance = (ee[to] - ee[from] + floor) / (to - from);
    const spread = before * after * (before + after) * variance;
    gains[t] = spread > 0 ? (0.5 * contrast * contrast) / spread : 0;
  }
}

/** Raises each score to its row's share of e^gain, among the rows of three blocks and a null. */
function keepLocalShares(
  gains: Float64Array,
  block: number,
  threshold: number,
  scores: Float64Array,
): void {
  const rows = gains.length;
  for (let start = 0; start < rows; start += block) {
    const end = Math.min(rows, start + block);
    let own = 0;
    for (let t = start; t < end; t++) own = Math.max(own, gains[t]);
    if (own < threshold - 6) continue;
    const from = Math.max(0, start - block);
    const to = Math.min(rows, end + block);
    let peak = threshold;
    for (let t = from; t < to; t++) peak = Math.max(peak, gains[t]);
    let total = Math.exp(HEAT * (threshold - peak));
    for (let t = from; t < to; t++) total += Math.exp(HEAT * (gains[t] - peak));
    for (let t = start; t < end; t++) {
      scores[t] = Math.max(scores[t], Math.exp(HEAT * (gains[t] - peak)) / total);
    }
  }
}
