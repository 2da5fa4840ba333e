// Parameters and their changes on the line scale, where a break model's sampler works.
import {
  InputError,
  lineScale,
  type ChangePrior,
  type LineScale,
  type Prior,
  type Random,
} from 'breakwise';
import { invertIncreasing, normalCdf } from 'breakwise/numerics';

export interface LineParameter {
  name: string;
  scale: LineScale;
  logDensity(level: number): number;
  sample(random: Random): number;
  /** Of a Gaussian that resembles the prior, and stands in for it in proposals. */
  centre: number;
  sd: number;
}

/** The prior of a step from one level to the next. */
export interface LineChange {
  logDensity(step: number): number;
  /** Whether a step lies outside the spike. */
  isBreak(step: number): boolean;
  /** The prior probability of that. */
  breakProbability: number;
  /** A draw given whether it is a break. */
  sample(isBreak: boolean, random: Random): number;
  /** The spike's ends. */
  low: number;
  high: number;
  /** Of a Gaussian around zero that stands in for the slab in proposals. */
  sd: number;
}

/** exp overflows beyond this. */
const LOG_RANGE = 700;

export function lineParameter(name: string, prior: Prior): LineParameter {
  const scale = lineScale(prior.support);
  const [low, high] = middleOf(prior, scale);
  return {
    name,
    scale,
    logDensity: (level) => densityOnLine(prior, scale, level),
    sample: (random) => scale.toLine(prior.sample(random)),
    centre: (low + high) / 2,
    sd: Math.abs(high - low) / 2 || 1,
  };
}

/** A parameter on the log scale changes by a ratio, and any other by a difference. */
export function lineChange(
  change: ChangePrior,
  { name, scale: { kind } }: LineParameter,
  rows: number,
  standardError: number,
): LineChange {
  const byRatio = kind === 'log';
  // A relative error is capped so that the spike of a ratio stays positive.
  const prior = byRatio
    ? change.ratio({ rows, standardError: Math.min(5, standardError) })
    : change.additive({ rows, standardError });
  const scale = lineScale([byRatio ? 0 : -Infinity, Infinity]);
  const ends = [-0.5, 0.5].map((side) => prior.centre + side * prior.spikeWidth);
  const [low, high] = ends.map(scale.toLine);
  const outside = 1 - prior.slab.cdf(ends[1]) + prior.slab.cdf(ends[0]);
  if (!(outside > 1e-6)) {
    throw new InputError(
      `The spike of "${name}" is ${prior.spikeWidth.toPrecision(3)} wide and covers its slab, ${prior.slab.name}, so it could never break. Give a slab in the parameter's units, or a narrower spike.`,
    );
  }
  const isBreak = (step: number): boolean => step < low || step > high;
  return {
    logDensity: (step) => densityOnLine(prior, scale, step),
    isBreak,
    breakProbability: prior.slabWeight * outside,
    sample(wanted, random) {
      for (;;) {
        const step = scale.toLine((wanted ? prior.slab : prior).sample(random));
        if (isBreak(step) === wanted) return step;
      }
    },
    low,
    high,
    sd: Math.max(...middleOf(prior.slab, scale).map(Math.abs)),
  };
}

function densityOnLine(prior: Prior, scale: LineScale, point: number): number {
  const logJacobian = scale.logJacobian(point);
  return logJacobian === -Infinity
    ? logJacobian
    : prior.logDensity(scale.fromLine(point)) + logJacobian;
}

/** The quantiles that would lie one standard deviation either side of a Gaussian's mean. */
function middleOf(prior: Prior, scale: LineScale): number[] {
  return [-1, 1].map((z) => {
    const point = scale.toLine(
      invertIncreasing((x) => prior.cdf(x), normalCdf(z), ...prior.support),
    );
    return Number.isFinite(point) ? point : Math.sign(point) * LOG_RANGE;
  });
}
