// Moves of breaks to anywhere in the sample, which a Gibbs sweep cannot make.
import type { Kernel, Random, StepContext } from 'breakwise';
import { logGamma, squaredResiduals } from 'breakwise/numerics';
import { CoefficientConditional, gibbs } from 'breakwise/samplers';
import { PRECISION_PRIOR } from '../regression/data.js';
import type { RegressionPosition } from '../regression/posterior.js';
import { gibbsKernel } from './gibbs.js';
import type { ChibProblem } from './problem.js';
import { proposeRows } from './row-moves.js';

const MOVES_PER_BREAK = 8;

interface Regime {
  from: number;
  to: number;
  variance: number;
}

/** The kernel of tempered particles: breaks move anywhere, and a Gibbs sweep follows. */
export function roamingKernel(problem: ChibProblem): Kernel<RegressionPosition> {
  return gibbs(reseatKernel(problem), gibbsKernel(problem));
}

/**
 * Metropolis-Hastings on the break rows and variances, for any rows and exponent. The coefficients
 * are integrated out, so a draw of them must follow. A regime that a move alters gets a new variance.
 */
function reseatKernel(problem: ChibProblem): Kernel<RegressionPosition, null> {
  const { width } = problem.data;
  const weigh = regimeWeigher(problem);
  const regimesOf = (breaks: number[], rows: number): Regime[] =>
    [0, ...breaks].map((from, k) => ({ from, to: breaks[k] ?? rows, variance: NaN }));
  return {
    init: () => null,
    step({ breaks, levels }, _, random, context) {
      const moves = MOVES_PER_BREAK * breaks.length;
      let current = regimesOf([...breaks], context.rows);
      current.forEach((regime, k) => (regime.variance = levels[k * (width + 1) + width]));
      let accepted = 0;
      for (let move = 0; move < moves; move++) {
        const proposal = proposeRows(breaks, context.rows, random);
        if (!proposal) continue;
        const candidate = regimesOf(proposal.breaks, context.rows).map(
          (fresh) =>
            current.find(({ from, to }) => from === fresh.from && to === fresh.to) ?? fresh,
        );
        const weightOf = (own: Regime[], others: Regime[]): number =>
          own.reduce(
            (total, one) => total + (others.includes(one) ? 0 : weigh(one, context, random)),
            0,
          );
        const gain = weightOf(candidate, current) - weightOf(current, candidate);
        if (!random.accept(gain + proposal.logRatio)) continue;
        current = candidate;
        breaks.set(proposal.breaks);
        accepted++;
      }
      current.forEach(({ variance }, k) => (levels[k * (width + 1) + width] = variance));
      return moves > 0 ? accepted / moves : 1;
    },
  };
}

/**
 * A regime's log importance weight: its prior and tempered likelihood over the proposal density of
 * its variance, which is drawn if it is NaN. The proposal is the variance's conditional given
 * auxiliary coefficients, whose own law is the same in both directions and cancels.
 */
function regimeWeigher({
  data,
  durations,
}: ChibProblem): (regime: Regime, context: StepContext, random: Random) => number {
  const { width, noiseFloor, noBreak } = data;
  const law = new CoefficientConditional(width);
  const moments = new Float64Array(data.moments.size);
  const [auxiliary, zeros] = [new Float64Array(width), new Float64Array(width)];
  return (regime, { rows, exponent }, random) => {
    const count = regime.to - regime.from;
    data.moments.segment(regime.from, regime.to, moments);
    const rateAt = (coefficients: Float64Array): number =>
      (exponent / 2) * (squaredResiduals(moments, 0, coefficients, 0, width) + count * noiseFloor);
    law
      .reset()
      .observe(moments, exponent / noBreak.variance)
      .draw(random, auxiliary);
    const shape = PRECISION_PRIOR.shape + (exponent * count) / 2;
    const added = rateAt(auxiliary);
    const rate = PRECISION_PRIOR.rate + added;
    if (Number.isNaN(regime.variance)) regime.variance = rate / random.gamma(shape);
    const { variance } = regime;
    // The coefficients integrate out as prior × likelihood / conditional, at zero. A constant of
    // each regime is left out, since their number is fixed.
    const logConditional = law
      .reset()
      .observe(moments, exponent / variance)
      .logDensity(zeros);
    return (
      (regime.to < rows ? durations.logFinished(count) : 0) +
      (added - rateAt(zeros)) / variance -
      logConditional +
      logGamma(shape) -
      shape * Math.log(rate)
    );
  };
}
