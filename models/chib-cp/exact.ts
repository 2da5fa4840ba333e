import type { Kernel } from 'breakwise';
import { conditional, exactBreaks, type Segmentation, type Segments } from 'breakwise/samplers';
import type { RegressionPosition } from '../regression/posterior.js';
import { Collapsed } from './collapsed.js';
import { gibbsKernel } from './gibbs.js';
import type { ChibProblem } from './problem.js';
import { RidgeExpansion } from './ridge-expansion.js';
import { VarianceMarginal } from './variance-marginal.js';

/** An expansion is not started further than this factor above the lowest possible mode. */
const FURTHEST_MODE = 10;

/** Segment evidence in the priors' units: by the expansion where it is accurate, else by quadrature. */
export function regressionSegments({ data, durations }: ChibProblem): Segments {
  const marginal = new VarianceMarginal(data);
  const expansion = new RidgeExpansion(data);
  return {
    rows: data.design.y.length,
    durations,
    logEvidence: (from, to) => marginal.logEvidence(from, to),
    logEvidenceUpTo(to, out) {
      let expanding = false;
      // After a failed start, the next waits until the segment is somewhat longer.
      let nextStart = data.width + 32;
      for (let from = to - 1; from >= 0; from--) {
        if (expanding && !Number.isNaN((out[from] = expansion.add(from)))) continue;
        out[from] = marginal.logEvidence(from, to);
        if (to - from < nextStart) continue;
        const { moments, mode, lowestMode } = marginal;
        expanding = mode < FURTHEST_MODE * lowestMode && expansion.start(moments, to - from, mode);
        if (!expanding) nextStart = 1.1 * (to - from);
      }
    },
  };
}

/**
 * Independent draws: the break rows, then each regime's variance, then its coefficients. The
 * segmentation is of the whole likelihood, so any other target gets a Gibbs sweep.
 */
export function exactKernel(
  problem: ChibProblem,
  segmentation: Segmentation,
): Kernel<RegressionPosition> {
  const drawBreaks = exactBreaks(regressionSegments(problem), segmentation);
  const collapsed = new Collapsed(problem);
  const sweep = gibbsKernel(problem);
  return conditional((position, random, context) => {
    if (context.rows < problem.data.design.y.length || context.exponent < 1) {
      sweep.step(position, sweep.init(position, random, context), random, context);
    } else {
      drawBreaks(random, position.breaks);
      collapsed.drawLevels(position, context.rows, random);
    }
  });
}
