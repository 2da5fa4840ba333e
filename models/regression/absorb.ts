import type { Durations, Random } from 'breakwise';
import { normalLogPdf } from 'breakwise/numerics';
import { slotAbsorber, type RegimePrior } from '../sequential/slots.js';
import type { RegressionData } from './data.js';
import { regressionLogLikelihood, type RegressionPosition } from './posterior.js';

/** A change-point regression's `absorb`. */
export function absorber(
  data: RegressionData,
  durations: Durations,
  prior: RegimePrior,
): (position: RegressionPosition, rows: number, random: Random) => number {
  const { design, width, scaling } = data;
  const logScale = Math.log(scaling.scale);
  const ofRow = (row: number, levels: Float64Array, at: number): number => {
    let fitted = 0;
    for (let j = 0; j < width; j++) fitted += levels[at + j] * design.x[row * width + j];
    return normalLogPdf(design.y[row], fitted, Math.sqrt(levels[at + width])) - logScale;
  };
  const ofFirst = (position: RegressionPosition, rows: number): number =>
    regressionLogLikelihood(data, position, rows) - rows * logScale;
  return slotAbsorber({ ofRow, ofFirst }, durations, prior);
}
