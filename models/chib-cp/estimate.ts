// Chib's (1995) estimate. At any point θ* = (σ², β, staying probabilities),
//   log evidence = log f(y | θ*) + log π(θ*) − log π(σ²* | y) − log π(β*, p* | σ²*, y),
// and each posterior density is the mean of a full conditional over a Gibbs run.
import type { Kernel, Random, Staying } from 'breakwise';
import { logAddExp, logBeta, logGamma, logSumExp, normalLogPdf } from 'breakwise/numerics';
import { gibbs, RegimeFilter } from 'breakwise/samplers';
import { PRECISION_PRIOR } from '../regression/data.js';
import { regressionLogLikelihood, type RegressionPosition } from '../regression/posterior.js';
import { regressionRegimes } from '../regression/regimes.js';
import { gibbsBlocks, RegimeConditionals } from './gibbs.js';
import { dispersedStart, type ChibProblem } from './problem.js';

const SWEEPS = { warmup: 200, search: 100, centring: 50, settling: 50, averaging: 500 };

/** Sweeps a position `count` times, and gives what `measure` finds after each. */
type Run = (
  kernel: Kernel<RegressionPosition>,
  position: RegressionPosition,
  count: number,
  measure?: () => number,
) => number[];

/**
 * One chain's estimate of the log probability of the data and of all `count` breaks falling in the
 * sample, in the priors' units.
 */
export function chibEstimate(problem: ChibProblem, count: number, random: Random): number {
  const { data, durations } = problem;
  const rows = data.design.y.length;
  const context = { rows, exponent: 1, adapting: false };
  const run: Run = (kernel, position, sweeps, measure = () => 0) => {
    const memory = kernel.init(position, random, context);
    return Array.from({ length: sweeps }, () => {
      kernel.step(position, memory, random, context);
      return measure();
    });
  };
  const logMean = (logs: number[]): number => logSumExp(logs) - Math.log(logs.length);
  const { coefficients, variances, breaks } = gibbsBlocks(problem);
  const sweep = gibbs(coefficients, variances, breaks);

  const position = dispersedStart(problem, count, rows, random);
  run(sweep, position, SWEEPS.warmup);
  const point = likeliest(problem, sweep, position, run);
  centreLevels(gibbs(coefficients, variances), point, run);
  const at = new Densities(problem, point);
  const ofVariances = run(sweep, position, SWEEPS.averaging, () => at.variances(position));

  const reduced = gibbs(breaks, coefficients);
  const held = structuredClone(point);
  run(reduced, held, SWEEPS.settling);
  const ofTheRest = run(reduced, held, SWEEPS.averaging, () => at.coefficientsAndStaying(held));

  const filter = new RegimeFilter(regressionRegimes(data, durations));
  const logLikelihood = filter.forward(point, at.logOdds, rows, 1);
  return logLikelihood + at.prior() - logMean(ofVariances) - logMean(ofTheRest);
}

/** The draw with the highest likelihood in a short run. */
function likeliest(
  { data }: ChibProblem,
  sweep: Kernel<RegressionPosition>,
  position: RegressionPosition,
  run: Run,
): RegressionPosition {
  const seen: RegressionPosition[] = [];
  const heights = run(sweep, position, SWEEPS.search, () => {
    seen.push(structuredClone(position));
    return regressionLogLikelihood(data, position, data.design.y.length);
  });
  return seen[heights.indexOf(Math.max(...heights))];
}

/** Moves each level to its median given the breaks, where densities are estimated best. */
function centreLevels(
  kernel: Kernel<RegressionPosition>,
  point: RegressionPosition,
  run: Run,
): void {
  const seen: Float64Array[] = [];
  run(kernel, point, SWEEPS.centring, () => seen.push(point.levels.slice()));
  point.levels = point.levels.map((_, at) => {
    return Float64Array.from(seen, (levels) => levels[at]).sort()[seen.length >> 1];
  });
}

/** Log densities at the point θ*: its prior's, and its full conditionals' given a position. */
class Densities {
  /** The point's staying probabilities, as log odds. */
  readonly logOdds: Float64Array;
  private readonly conditionals: RegimeConditionals;
  private readonly rows: number;
  private readonly width: number;
  private readonly staying: Staying;

  constructor(
    { data, durations }: ChibProblem,
    private readonly point: RegressionPosition,
  ) {
    this.conditionals = new RegimeConditionals(data);
    this.rows = data.design.y.length;
    this.width = data.width;
    this.staying = durations;
    this.logOdds = Float64Array.from(point.breaks, (_, k) => {
      const { alpha, beta } = this.stayingGiven(point, k);
      return Math.log(alpha / beta);
    });
  }

  prior(): number {
    return this.overRegimes((k, at) => {
      let total = this.ofVariance(at, 0, 0);
      for (let j = 0; j < this.width; j++) total += normalLogPdf(this.point.levels[at + j]);
      return total + this.ofStaying(k, this.staying);
    });
  }

  variances(given: RegressionPosition): number {
    return this.overRegimes((k, at) => {
      const { count, squares } = this.conditionals.residuals(given, k, this.rows);
      return this.ofVariance(at, count, squares);
    });
  }

  /** These two are independent given the breaks and the variances. */
  coefficientsAndStaying(given: RegressionPosition): number {
    return this.overRegimes((k, at) => {
      const law = this.conditionals.coefficients(given, k, this.rows, 1);
      return law.logDensity(this.point.levels, at) + this.ofStaying(k, this.stayingGiven(given, k));
    });
  }

  private overRegimes(term: (regime: number, at: number) => number): number {
    let total = 0;
    for (let k = 0; k <= this.logOdds.length; k++) total += term(k, k * (this.width + 1));
    return total;
  }

  /** As a density of log σ², like its prior, so that the Jacobians cancel. */
  private ofVariance(at: number, count: number, squares: number): number {
    const shape = PRECISION_PRIOR.shape + count / 2;
    const ratio = (PRECISION_PRIOR.rate + squares / 2) / this.point.levels[at + this.width];
    return shape * Math.log(ratio) - ratio - logGamma(shape);
  }

  /** As a density of the log odds. The last regime has no staying probability. */
  private ofStaying(regime: number, { alpha, beta }: Staying): number {
    if (regime === this.logOdds.length) return 0;
    const logOdds = this.logOdds[regime];
    return alpha * logOdds - (alpha + beta) * logAddExp(0, logOdds) - logBeta(alpha, beta);
  }

  private stayingGiven({ breaks }: RegressionPosition, regime: number): Staying {
    const stays = (breaks[regime] ?? this.rows) - (breaks[regime - 1] ?? 0) - 1;
    return { alpha: this.staying.alpha + stays, beta: this.staying.beta + 1 };
  }
}
