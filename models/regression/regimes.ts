import type { Staying } from 'breakwise';
import { LOG_TWO_PI } from 'breakwise/numerics';
import type { Regimes } from 'breakwise/samplers';
import type { RegressionData } from './data.js';
import type { RegressionPosition } from './posterior.js';

/** A change-point regression as `forwardBackward` sees it. */
export function regressionRegimes(
  { design: { x, y }, width, noiseFloor }: RegressionData,
  staying: Staying,
): Regimes<RegressionPosition> {
  return {
    staying,
    breaks: (position) => position.breaks,
    logLikelihoods({ levels }, regime, from, to, out) {
      const at = regime * (width + 1);
      const variance = levels[at + width];
      const peak = -0.5 * (LOG_TWO_PI + Math.log(variance) + noiseFloor / variance);
      const curvature = 0.5 / variance;
      for (let t = from, cell = from * width; t < to; t++) {
        let residual = y[t];
        for (let j = 0; j < width; j++) residual -= levels[at + j] * x[cell++];
        out[t] = peak - curvature * residual * residual;
      }
    },
  };
}
