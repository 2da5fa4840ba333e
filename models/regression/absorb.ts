import type { Durations, Random } from 'breakwise';
import { logAddExp, normalLogPdf, squaredResiduals } from 'breakwise/numerics';
import type { RegressionData } from './data.js';
import type { RegressionPosition } from './posterior.js';

/** Draws the regime that starts at `levels[at]` from its prior, given the regimes before it. */
export type RegimePrior = (levels: Float64Array, at: number, random: Random) => void;

/**
 * A new row either extends the last regime or starts it. All K breaks lie in the sample, so for it
 * to start there, the last break moves up to it and takes fresh levels from the prior. The old
 * row and levels are accounted for by their prior, which leaves that branch the weight
 *
 *   f(g) / F(g − 1) × likelihood ratio,
 *
 * where g is the length of the regime before, and f and F are the length prior's mass and cdf.
 * A branch is picked in proportion to its weight, and the particle takes their sum.
 */
export function absorber(
  data: RegressionData,
  durations: Durations,
  drawRegime: RegimePrior,
): (position: RegressionPosition, rows: number, random: Random) => number {
  const { design, width, scaling } = data;
  const count = width + 1;
  const logScale = Math.log(scaling.scale);
  const pair = new Float64Array(2 * count);
  let segment: Float64Array | undefined;

  const rowDensity = (row: number, levels: Float64Array, at: number): number => {
    let fitted = 0;
    for (let j = 0; j < width; j++) fitted += levels[at + j] * design.x[row * width + j];
    return normalLogPdf(design.y[row], fitted, Math.sqrt(levels[at + width])) - logScale;
  };
  const fit = (moments: Float64Array, levels: Float64Array, at: number): number => {
    const squares = squaredResiduals(moments, 0, levels, at, width) + moments[0] * data.noiseFloor;
    return -0.5 * (moments[0] * Math.log(levels[at + width]) + squares / levels[at + width]);
  };

  return ({ breaks, levels }, rows, random) => {
    const row = rows - 1;
    const slots = breaks.length;
    const last = slots * count;
    const staying = rowDensity(row, levels, last);
    if (slots === 0) return staying;

    for (let j = 0; j < count; j++) pair[j] = levels[last - count + j];
    drawRegime(pair, count, random);
    const length = row - (slots > 1 ? breaks[slots - 2] : 0);
    const logHazard =
      durations.logFinished(length) - Math.log(-Math.expm1(durations.logUnfinished(length)));
    data.moments.segment(breaks[slots - 1], row, (segment ??= new Float64Array(data.moments.size)));
    const handedOver = fit(segment, pair, 0) - fit(segment, levels, last);
    const starting = logHazard + handedOver + rowDensity(row, pair, count);
    if (!(starting > -Infinity)) return staying;

    const logWeight = logAddExp(staying, starting);
    if (Math.log(random.uniform()) < starting - logWeight) {
      breaks[slots - 1] = row;
      levels.set(pair.subarray(count), last);
    }
    return logWeight;
  };
}
