import { InputError, type Posterior, type Random, type Sampler } from 'breakwise';
import { breakRowPrior } from '../regression/break-rows.js';
import {
  drawRegime,
  regressionPosterior,
  type RegressionPosition,
} from '../regression/posterior.js';
import { ceilingWarnings, choiceObjections, estimateWarnings, gibbsObjections } from './checks.js';
import { Collapsed } from './collapsed.js';
import { highest, type Findings } from './evidence.js';
import { exactKernel } from './exact.js';
import { gibbsKernel } from './gibbs.js';
import type { ChibProblem } from './problem.js';

/** The posterior for `fixed` breaks, or else for the number with the highest evidence. */
export function chibPosterior(
  problem: ChibProblem,
  fixed: number | undefined,
  findings: Findings | undefined,
): Posterior<RegressionPosition> {
  const count = fixed ?? (findings && highest(findings.evidence).breaks);
  if (count === undefined) {
    throw new InputError('chib-cp needs a fixed number of breaks here. Give --breaks.');
  }
  const { data, durations } = problem;
  const shared = regressionPosterior(data, count, () => true);
  const rowPriors = new Map<number, (random: Random) => Int32Array>();
  return {
    ...shared,
    ...(findings && checksOf(problem, findings, count, fixed === undefined)),
    details: { ...shared.details, ...(findings && { evidence: findings.evidence }) },
    sampler: (name) => samplerOf(problem, name, findings),
    start: (random, rows) => new Collapsed(problem).start(count, rows, random),
    drawPrior(random, rows) {
      const drawRows = rowPriors.get(rows) ?? breakRowPrior(durations, count, rows);
      rowPriors.set(rows, drawRows);
      const stride = data.width + 1;
      const levels = new Float64Array((count + 1) * stride);
      for (let k = 0; k <= count; k++) drawRegime(random, data.width, levels, k * stride);
      return { breaks: drawRows(random), levels };
    },
  };
}

function samplerOf(
  problem: ChibProblem,
  name: string,
  findings: Findings | undefined,
): Sampler<RegressionPosition> {
  if (name === 'gibbs') return { kernel: gibbsKernel(problem) };
  if (!findings?.segmentation) {
    throw new InputError("chib-cp's exact sampler needs the result of prepare. Pass it to bind.");
  }
  return { kernel: exactKernel(problem, findings.segmentation), warmup: 0, draws: 1000 };
}

function checksOf(
  problem: ChibProblem,
  findings: Findings,
  count: number,
  chosen: boolean,
): Pick<Posterior, 'warnings' | 'objections'> {
  const ceiling = chosen ? ceilingWarnings(findings) : [];
  if (findings.evidence[0].standardError === undefined) return { warnings: () => ceiling };
  return {
    warnings: () => [...estimateWarnings(findings), ...ceiling],
    objections: (draws) => [
      ...(chosen ? choiceObjections(findings) : []),
      ...gibbsObjections(problem, findings, count, draws),
    ],
  };
}
