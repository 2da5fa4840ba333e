// Chib's (1995) estimate. At any point θ* = (σ², β, staying probabilities),
//   log evidence = log f(y | θ*) + log π(θ*) − log π(σ²* | y) − log π(β*, p* | σ²*, y),
// and each posterior density is the mean of a full conditional over a Gibbs run.
import type { Kernel, Random, Staying } from 'breakwise';
import {
  logAddExp,
  logBeta,
  logGamma,
  logMeanExp,
  normalLogPdf,
  quantileOfSorted,
  sorted,
} from 'breakwise/numerics';
import { gibbs, RegimeFilter, startByEvidence } from 'breakwise/samplers';
import {
  PRECISION_PRIOR,
  regressionRegimes,
  type RegressionPosition as Position,
} from '../../regression/index.js';
import type { ChibProblem } from '../problem.js';
import { gibbsBlocks, regimeConditionals } from './sweep.js';

const SWEEPS = { warmup: 100, centring: 50, averaging: 500 };

/**
 * One chain's estimate of the log probability of the data and of all `count` breaks falling in the
 * sample, in the priors' units.
 */
export function chibEstimate(problem: ChibProblem, count: number, random: Random): number {
  const { data, durations, rows } = problem;
  const context = { rows, exponent: 1, adapting: false };
  const run = (kernel: Kernel<Position>, start: Position, sweeps: number): Position[] => {
    const position = copy(start);
    const memory = kernel.init(position, random, context);
    return Array.from({ length: sweeps }, () => {
      kernel.step(position, memory, random, context);
      return copy(position);
    });
  };
  const { coefficients, variances, breaks } = gibbsBlocks(problem);
  const start = startByEvidence(problem.segments(), count, random);
  const sweep = gibbs(coefficients, variances, breaks);
  const draws = run(sweep, start, SWEEPS.warmup + SWEEPS.averaging).slice(SWEEPS.warmup);

  // The point comes from the draws that are averaged over. One from a mode that the chain had since
  // left would have almost no density, and the estimate would be hundreds too high.
  const { logLikelihood } = problem.withBreaks(count);
  const heights = draws.map((draw) => logLikelihood(draw, rows));
  const likeliest = draws[heights.indexOf(Math.max(...heights))];
  const point = medianOf(run(gibbs(coefficients, variances), likeliest, SWEEPS.centring));
  const reduced = run(gibbs(coefficients, breaks), point, SWEEPS.averaging);

  const at = densitiesAt(problem, point);
  const filter = new RegimeFilter(regressionRegimes(data, durations));
  return (
    filter.forward(point, at.logOdds, rows, 1) +
    at.prior -
    logMeanExp(draws.map(at.variances)) -
    logMeanExp(reduced.map(at.coefficientsAndStaying))
  );
}

function copy({ count, breaks, levels }: Position): Position {
  return { count, breaks: breaks.slice(), levels: levels.slice() };
}

/** Each level's median over draws that share their breaks. */
function medianOf(draws: Position[]): Position {
  const median = (at: number): number =>
    quantileOfSorted(sorted(draws.map(({ levels }) => levels[at])), 0.5);
  return { ...draws[0], levels: draws[0].levels.map((_, at) => median(at)) };
}

/** Log densities at the point θ*: its prior's, and its full conditionals' given a position. */
function densitiesAt(problem: ChibProblem, point: Position) {
  const { data, durations, rows } = problem;
  const { width } = data;
  const conditionals = regimeConditionals(problem);
  const stayingGiven = ({ breaks }: Position, k: number): Staying => {
    const stays = (breaks[k] ?? rows) - (breaks[k - 1] ?? 0) - 1;
    return { alpha: durations.alpha + stays, beta: durations.beta + 1 };
  };
  // The point's staying probabilities. The last regime has none.
  const logOdds = Float64Array.from(point.breaks, (_, k) => {
    const { alpha, beta } = stayingGiven(point, k);
    return Math.log(alpha / beta);
  });
  /** As a density of the log odds. */
  const ofStaying = (k: number, { alpha, beta }: Staying): number => {
    if (k === logOdds.length) return 0;
    return alpha * logOdds[k] - (alpha + beta) * logAddExp(0, logOdds[k]) - logBeta(alpha, beta);
  };
  /** As a density of log σ², like its prior, so that the Jacobians cancel. */
  const ofVariance = (at: number, { count, squares } = { count: 0, squares: 0 }): number => {
    const shape = PRECISION_PRIOR.shape + count / 2;
    const ratio = (PRECISION_PRIOR.rate + squares / 2) / point.levels[at + width];
    return shape * Math.log(ratio) - ratio - logGamma(shape);
  };
  const overRegimes = (term: (k: number, at: number) => number): number => {
    let total = 0;
    for (let k = 0; k <= logOdds.length; k++) total += term(k, k * (width + 1));
    return total;
  };
  return {
    logOdds,
    prior: overRegimes((k, at) => {
      let total = ofVariance(at);
      for (let j = 0; j < width; j++) total += normalLogPdf(point.levels[at + j]);
      return total + ofStaying(k, durations);
    }),
    variances: (given: Position) =>
      overRegimes((k, at) => ofVariance(at, conditionals.residuals(given, k, rows))),
    /** These two are independent given the breaks and the variances. */
    coefficientsAndStaying: (given: Position) =>
      overRegimes((k, at) => {
        const law = conditionals.coefficients(given, k, rows, 1);
        return law.logDensity(point.levels, at) + ofStaying(k, stayingGiven(given, k));
      }),
  };
}
