import { InputError, type BindOptions, type Posterior, type Random, type Sampler } from 'breakwise';
import { breakRowPrior } from '../regression/break-rows.js';
import {
  drawRegime,
  regressionPosterior,
  type RegressionPosition,
} from '../regression/posterior.js';
import { ceilingWarnings, choiceObjections, estimateWarnings, gibbsObjections } from './checks.js';
import { Collapsed } from './collapsed.js';
import { highest, type Findings } from './evidence.js';
import { exactKernel, ExactPosterior } from './exact.js';
import { gibbsKernel } from './gibbs.js';
import { futureRegimes, type ChibProblem } from './problem.js';
import { roamingKernel } from './reseat.js';

/**
 * The posterior for `fixed` breaks; or else for the number with the highest evidence, or the number
 * in the draws that are being read back.
 */
export function chibPosterior(
  problem: ChibProblem,
  fixed: number | undefined,
  { prepared, breaks: layout }: BindOptions,
): Posterior<RegressionPosition> {
  const findings = prepared as Findings | undefined;
  const count = fixed ?? (findings && highest(findings.evidence).breaks) ?? layout?.slots;
  if (count === undefined) {
    throw new InputError('chib-cp needs a fixed number of breaks here. Give --breaks.');
  }
  const { data, durations } = problem;
  const shared = regressionPosterior(data, count, () => true, futureRegimes(problem));
  // Once rows have arrived, the evidence is only that of the first window.
  const current = data.design.y.length > data.noBreak.rows ? undefined : findings;
  const segmentation = findings?.segmentation;
  let made: ExactPosterior | undefined;
  const exact = segmentation && (() => (made ??= new ExactPosterior(problem, segmentation, count)));
  const rowPriors = new Map<number, (random: Random) => Int32Array>();
  return {
    ...shared,
    ...(current && checksOf(problem, current, count, fixed === undefined)),
    details: { ...shared.details, ...(current && { evidence: current.evidence }) },
    sampler: (name) => samplerOf(problem, name, exact),
    start: (random, rows) => new Collapsed(problem).start(count, rows, random),
    drawPrior(random, rows) {
      const drawRows = rowPriors.get(rows) ?? breakRowPrior(durations, count, rows);
      rowPriors.set(rows, drawRows);
      const stride = data.width + 1;
      const levels = new Float64Array((count + 1) * stride);
      for (let k = 0; k <= count; k++) drawRegime(random, data.width, levels, k * stride);
      return { breaks: drawRows(random), levels };
    },
    // A new row may change the number with the highest evidence, which particles could not follow.
    ...(fixed !== undefined &&
      exact && { absorb: (position, rows, random) => exact().absorb(position, rows, random) }),
  };
}

function samplerOf(
  problem: ChibProblem,
  name: string,
  exact: (() => ExactPosterior) | undefined,
): Sampler<RegressionPosition> {
  if (name === 'gibbs') return { kernel: gibbsKernel(problem) };
  if (!exact) {
    if (name === 'smc') return { kernel: roamingKernel(problem), warmup: 0 };
    throw new InputError("chib-cp's exact sampler needs the result of prepare. Pass it to bind.");
  }
  return { kernel: exactKernel(problem, exact()), warmup: 0, draws: 1000 };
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
