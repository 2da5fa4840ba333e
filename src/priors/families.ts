// The standard families of priors.
import {
  betaCdf,
  drawGamma,
  drawLogNormal,
  drawStudentT,
  gammaCdf,
  gammaTail,
  laplaceCdf,
  logBeta,
  logGamma,
  logNormalLogPdf,
  normalCdf,
  normalLogPdf,
  studentTCdf,
  studentTLogPdf,
} from '../numerics/index.js';
import { checkNumber, checkOptions, type Bounds } from '../options.js';
import { portable } from '../run/index.js';
import type { Prior } from './prior.js';

type Formulas = Omit<Prior, 'name'>;

const POSITIVE = { above: 0 };
const LOCATION = { orElse: 0 };

/** Draws stay between this and its reciprocal: a vague prior would otherwise give 0 or Infinity. */
const SMALLEST = 1e-300;

/** The normal distribution. `mean` defaults to 0. */
export const normal = family<{ mean?: number; sd: number }>(
  'normal',
  { mean: LOCATION, sd: POSITIVE },
  ({ mean, sd }) =>
    shifted(mean, sd, {
      logDensity: (z) => normalLogPdf(z),
      sample: (random) => random.normal(),
      cdf: normalCdf,
    }),
);

/** Student's t, shifted by `location` (default 0) and stretched by `scale`. */
export const studentT = family<{ df: number; location?: number; scale: number }>(
  'studentT',
  { df: POSITIVE, location: LOCATION, scale: POSITIVE },
  ({ df, location, scale }) => {
    const logPeak = studentTLogPdf(0, df);
    return shifted(location, scale, {
      logDensity: (z) => logPeak - 0.5 * (df + 1) * Math.log1p((z * z) / df),
      sample: (random) => drawStudentT(random, df),
      cdf: (z) => studentTCdf(z, df),
    });
  },
);

/** Density ∝ exp(−|x − location| / scale). `location` defaults to 0. */
export const laplace = family<{ location?: number; scale: number }>(
  'laplace',
  { location: LOCATION, scale: POSITIVE },
  ({ location, scale }) =>
    shifted(location, scale, {
      logDensity: (z) => -Math.abs(z) - Math.LN2,
      sample: (random) => (random.uniform() < 0.5 ? -1 : 1) * random.exponential(),
      cdf: laplaceCdf,
    }),
);

/** Density ∝ x^(shape − 1) · exp(−rate · x). */
export const gamma = family<{ shape: number; rate: number }>(
  'gamma',
  { shape: POSITIVE, rate: POSITIVE },
  ({ shape, rate }) => {
    const constant = shape * Math.log(rate) - logGamma(shape);
    return positive({
      logDensity: (x) => constant + (shape - 1) * Math.log(x) - rate * x,
      sample: (random) => drawGamma(random, shape, rate),
      cdf: (x) => gammaCdf(x, shape, rate),
      tail: (x) => gammaTail(rate * x, shape),
    });
  },
);

/** The reciprocal of gamma({ shape, rate: scale }). */
export const inverseGamma = family<{ shape: number; scale: number }>(
  'inverseGamma',
  { shape: POSITIVE, scale: POSITIVE },
  ({ shape, scale }) => {
    const constant = shape * Math.log(scale) - logGamma(shape);
    return positive({
      logDensity: (x) => constant - (shape + 1) * Math.log(x) - scale / x,
      sample: (random) => scale / random.gamma(shape),
      cdf: (x) => gammaTail(scale / x, shape),
      tail: (x) => gammaCdf(scale / x, shape),
    });
  },
);

/** The exponential of normal({ mean: meanLog, sd: sdLog }). */
export const logNormal = family<{ meanLog?: number; sdLog: number }>(
  'logNormal',
  { meanLog: LOCATION, sdLog: POSITIVE },
  ({ meanLog, sdLog }) =>
    positive({
      logDensity: (x) => logNormalLogPdf(x, meanLog, sdLog),
      sample: (random) => drawLogNormal(random, meanLog, sdLog),
      cdf: (x) => normalCdf((Math.log(x) - meanLog) / sdLog),
      tail: (x) => normalCdf((meanLog - Math.log(x)) / sdLog),
    }),
);

/** The absolute value of a Cauchy variate. `scale` is its median. */
export const halfCauchy = family<{ scale: number }>(
  'halfCauchy',
  { scale: POSITIVE },
  ({ scale }) => {
    const quarterTurn = Math.PI / 2;
    const logPeak = -Math.log(quarterTurn * scale);
    return positive({
      logDensity: (x) => logPeak - Math.log1p((x / scale) ** 2),
      sample: (random) => scale * Math.tan(quarterTurn * random.uniform()),
      cdf: (x) => Math.atan(x / scale) / quarterTurn,
      tail: (x) => Math.atan(scale / x) / quarterTurn,
    });
  },
);

/** Density ∝ x^(alpha − 1) · (1 − x)^(beta − 1) on (0, 1). */
export const beta = family<{ alpha: number; beta: number }>(
  'beta',
  { alpha: POSITIVE, beta: POSITIVE },
  ({ alpha: a, beta: b }) => {
    const constant = -logBeta(a, b);
    return {
      support: [0, 1],
      logDensity(x) {
        if (!(x > 0 && x < 1)) return -Infinity;
        return constant + (a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x);
      },
      // With small shapes a draw can round to an end, where the density is not defined.
      sample: (random) => Math.min(1 - Number.EPSILON / 2, Math.max(SMALLEST, random.beta(a, b))),
      cdf: (x) => betaCdf(x, a, b),
      tail: (x) => betaCdf(1 - x, b, a),
    };
  },
);

/** A flat density between two finite bounds. */
export const uniform = family<{ lower: number; upper: number }>(
  'uniform',
  { lower: {}, upper: {} },
  ({ lower, upper }) => {
    const logHeight = -Math.log(checkNumber('upper', upper, { above: lower }) - lower);
    return {
      support: [lower, upper],
      logDensity: (x) => (x >= lower && x <= upper ? logHeight : -Infinity),
      sample: (random) => lower + (upper - lower) * random.uniform(),
      cdf: (x) => Math.min(1, Math.max(0, (x - lower) / (upper - lower))),
    };
  },
);

/** A factory of priors from numbers within their `bounds`, in whose order they appear in its name. */
function family<Options extends Record<string, number>>(
  name: string,
  bounds: Record<keyof Options, Bounds & { orElse?: number }>,
  make: (values: Required<Options>) => Formulas,
): (options: Options) => Prior {
  return portable('breakwise', name, (options: Options) => {
    checkOptions(name, options, Object.keys(bounds));
    const values: Record<string, number> = {};
    for (const [key, own] of Object.entries(bounds))
      values[key] = checkNumber(key, options[key] ?? own.orElse, own);
    return {
      name: `${name}(${Object.values(values).join(', ')})`,
      ...make(values as Required<Options>),
    };
  });
}

/** A standard symmetric shape on the whole line, shifted and scaled. */
function shifted(location: number, scale: number, shape: Omit<Formulas, 'support'>): Formulas {
  const logScale = Math.log(scale);
  return {
    support: [-Infinity, Infinity],
    logDensity: (x) => shape.logDensity((x - location) / scale) - logScale,
    sample: (random) => location + scale * shape.sample(random),
    cdf: (x) => shape.cdf((x - location) / scale),
    tail: (x) => shape.cdf((location - x) / scale),
  };
}

/** A prior from formulas that hold for x > 0. */
function positive(formulas: Required<Omit<Formulas, 'support'>>): Formulas {
  return {
    support: [0, Infinity],
    logDensity: (x) => (x > 0 && x < Infinity ? formulas.logDensity(x) : -Infinity),
    sample: (random) => Math.min(1 / SMALLEST, Math.max(SMALLEST, formulas.sample(random))),
    cdf: (x) => (x > 0 ? formulas.cdf(x) : 0),
    tail: (x) => (x > 0 ? formulas.tail(x) : 1),
  };
}
