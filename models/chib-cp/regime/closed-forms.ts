import { CoefficientConditional, type ClosedForms } from 'breakwise/samplers';
import type { RegressionData } from '../../regression/index.js';
import { RidgeExpansion } from './ridge-expansion.js';
import { VarianceMarginal } from './variance-marginal.js';

/** An expansion is not started further than this factor above the lowest possible mode. */
const FURTHEST_MODE = 10;

/** A regime in the priors' units. Its evidence is by the expansion where that is accurate, else by quadrature. */
export function regimeForms(data: RegressionData): Omit<ClosedForms, 'rows' | 'durations'> {
  const marginal = new VarianceMarginal(data);
  const expansion = new RidgeExpansion(data);
  const coefficients = new CoefficientConditional(data.width);
  return {
    width: data.width + 1,
    draw(from, to, random, levels, at) {
      const variance = (levels[at + data.width] = marginal.draw(from, to, random));
      coefficients.reset().observe(marginal.moments, 1 / variance);
      coefficients.draw(random, levels, at);
    },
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
