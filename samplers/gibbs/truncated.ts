// Exact draws by rejection, which need no cdf and so hold however far out an interval lies.
import { InputError, type Random } from 'breakwise';

/** An interval on which the density is multiplied by `weight` (default 1). Overlaps add up. */
export interface WeightedInterval {
  lower: number;
  upper: number;
  weight?: number;
}

/**
 * A normal cut to an interval. With several, it is the posterior under a mixture of uniform priors
 * whose heights are the weights. On bounded intervals `sd` may be infinite.
 */
export function drawTruncatedNormal(
  random: Random,
  { mean, sd }: { mean: number; sd: number },
  ...intervals: WeightedInterval[]
): number {
  const logRatio = (x: number, step: number): number => (-step / sd) * ((x - mean + step / 2) / sd);
  return drawLogConcave(random, { mode: mean, scale: sd, logRatio }, intervals);
}

/**
 * The same for the density x^(shape − 1) · exp(−rate · x). The shape may be zero or negative on
 * intervals that stay above zero.
 */
export function drawTruncatedGamma(
  random: Random,
  { shape, rate }: { shape: number; rate: number },
  ...intervals: WeightedInterval[]
): number {
  // The density of log x is log-concave whatever the shape.
  const curve = {
    mode: shape > 0 ? Math.log(shape / rate) : -Infinity,
    scale: rate >= 0 ? 1 / Math.sqrt(1 + Math.abs(shape)) : NaN,
    logRatio: (v: number, step: number) => shape * step - rate * Math.exp(v) * Math.expm1(step),
  };
  const logged = intervals.map(({ lower, upper, weight }) => {
    return { lower: Math.log(Math.max(0, lower)), upper: Math.log(upper), weight };
  });
  return Math.exp(drawLogConcave(random, curve, logged));
}

/** A log-concave density f. */
interface Curve {
  mode: number;
  /** A first guess at its width. */
  scale: number;
  /** log f(x + step) − log f(x), without cancellation. */
  logRatio(x: number, step: number): number;
}

/**
 * A bound on the density to one side of an interval's highest point: level for a distance `flat`,
 * and from there to `room` the line from the peak through the log density at `flat`.
 */
interface Slope {
  peak: number;
  direction: 1 | -1;
  flat: number;
  room: number;
  decay: number;
  /** The area beyond `flat`, for a peak of height 1. */
  tail: number;
  weight: number;
}

function drawLogConcave(random: Random, curve: Curve, intervals: WeightedInterval[]): number {
  const slopes: Slope[] = [];
  for (const { lower, upper, weight = 1 } of intervals) {
    const peak = Math.min(upper, Math.max(lower, curve.mode));
    if (peak < upper) slopes.push(slopeFrom(curve, peak, 1, upper - peak, weight));
    if (peak > lower) slopes.push(slopeFrom(curve, peak, -1, peak - lower, weight));
  }
  const areas = relativeAreas(curve, slopes);
  for (;;) {
    const { peak, direction, flat, room, decay, tail } = slopes[random.categorical(areas)];
    let distance = random.uniform() * (flat + tail);
    let logBound = 0;
    if (distance > flat) {
      distance = flat - Math.log1p(random.uniform() * Math.expm1(-decay * (room - flat))) / decay;
      logBound = -decay * distance;
    }
    const step = direction * distance;
    if (random.accept(curve.logRatio(peak, step) - logBound)) return peak + step;
  }
}

/** The bound is tight if the log density falls by about 1 over the level part. */
function slopeFrom(
  curve: Curve,
  peak: number,
  direction: 1 | -1,
  room: number,
  weight: number,
): Slope {
  const fall = (distance: number): number => -curve.logRatio(peak, direction * distance);
  let flat = Math.min(room, curve.scale);
  while (flat > 0 && flat < room && fall(flat) < 0.4) flat = Math.min(room, 2 * flat);
  while (flat > 1e-300 && flat < Infinity && fall(flat) > 3) flat /= 1.5;
  const decay = fall(flat) / flat;
  const tail =
    flat < room ? (-Math.exp(-decay * flat) * Math.expm1(-decay * (room - flat))) / decay : 0;
  return { peak, direction, flat, room, decay, tail, weight };
}

function relativeAreas(curve: Curve, slopes: Slope[]): number[] {
  const logAreas = slopes.map(({ peak, flat, tail, weight }) => {
    return curve.logRatio(slopes[0].peak, peak - slopes[0].peak) + Math.log(weight * (flat + tail));
  });
  const largest = Math.max(...logAreas);
  if (!(Number.isFinite(largest) && curve.scale > 0)) {
    throw new InputError(
      'A truncated draw needs an interval with lower < upper, on which the density has a finite, ' +
        'positive area. Check the bounds and the parameters.',
    );
  }
  return logAreas.map((logArea) => Math.exp(logArea - largest));
}
