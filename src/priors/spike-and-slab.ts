import { InputError } from '../errors.js';
import { checkNumber, checkOptions } from '../options.js';
import { portable } from '../run/index.js';
import { checkPrior, type Prior } from './prior.js';
import { uniform } from './families.js';

/** The prior of one change: ω · U(centre ± spikeWidth / 2) + (1 − ω) · slab. */
export interface SpikeAndSlab extends Prior {
  /** 0 for a difference, 1 for a ratio. */
  readonly centre: 0 | 1;
  readonly spikeWidth: number;
  /** ω. */
  readonly spikeWeight: number;
  /** 1 − ω, kept apart because it can be tiny. */
  readonly slabWeight: number;
  readonly slab: Prior;
  /** A change is a break where it lies outside the spike. */
  isBreak(change: number): boolean;
}

/** What the defaults of a change prior are set from. */
export interface ChangeScale {
  /** Rows in the likelihood, for the default penalty. */
  rows?: number;
  /** Of the no-break estimate (relative, for a ratio), for the default spike width. */
  standardError?: number;
}

/** A sparse prior on changes. A model asks it for one `SpikeAndSlab` for each parameter. */
export interface ChangePrior {
  readonly name: string;
  /** For a parameter that changes by a difference. */
  additive(scale?: ChangeScale): SpikeAndSlab;
  /** For a positive parameter that changes by a ratio. */
  ratio(scale?: ChangeScale): SpikeAndSlab;
}

/** The options that `spikeAndSlab` and `twoUniform` share. */
export interface SpikeOptions {
  /** The spike's full width. Default: 0.1645 standard errors. */
  spike?: number;
  /** The mean of P, the log of slab height over spike height. Default: −log 19 − log rows. */
  penalty?: number;
  /** The variance of P, which is normal and cut at 0. Default: 0.5. With 0, P is fixed. */
  penaltyVariance?: number;
  /** The slab's weight 1 − ω, in place of a penalty. */
  slabWeight?: number;
}

/** The options of `spikeAndSlab`. */
export interface SpikeAndSlabOptions extends SpikeOptions {
  /** For differences. Default: uniform on (−5, 5). */
  slab?: Prior;
  /** For ratios. Default: uniform on (0, 100). */
  varianceSlab?: Prior;
}

/** The options of `twoUniform`. */
export interface TwoUniformOptions extends SpikeOptions {
  /** The slab's full width for differences. Default: 10. */
  slab?: number;
  /** The slab's upper end for ratios. Default: 100. */
  varianceSlab?: number;
}

const OPTIONS = ['spike', 'penalty', 'penaltyVariance', 'slabWeight', 'slab', 'varianceSlab'];

/** A tenth of the distance from an estimate to its 5% quantile, in standard errors. */
const SPIKE_IN_STANDARD_ERRORS = 0.1645;

/** A uniform spike under any slab. */
export const spikeAndSlab = portable(
  'breakwise',
  'spikeAndSlab',
  (options: SpikeAndSlabOptions = {}): ChangePrior => {
    checkOptions('spikeAndSlab', options, OPTIONS);
    checkSpikeOptions(options);
    const { slab = uniform({ lower: -5, upper: 5 }) } = options;
    const { varianceSlab = uniform({ lower: 0, upper: 100 }) } = options;
    checkPrior('slab', slab);
    checkPrior('varianceSlab', varianceSlab);
    if (varianceSlab.support[0] < 0) {
      throw new InputError(`varianceSlab must be positive, and ${varianceSlab.name} is not.`);
    }
    return {
      name: `spike and ${slab.name}`,
      additive: (scale = {}) => mixture(0, slab, options, scale),
      ratio: (scale = {}) => mixture(1, varianceSlab, options, scale),
    };
  },
);

/** The two-uniform (2MU) prior of Dufays and Rombouts. */
export const twoUniform = portable(
  'breakwise',
  'twoUniform',
  (options: TwoUniformOptions = {}): ChangePrior => {
    checkOptions('twoUniform', options, OPTIONS);
    checkSpikeOptions(options);
    const { slab = 10, varianceSlab = 100, spike = 0 } = options;
    const half = checkNumber('slab', slab, { above: spike }) / 2;
    const upper = checkNumber('varianceSlab', varianceSlab, { above: 1 + spike / 2 });
    const slabs = {
      slab: uniform({ lower: -half, upper: half }),
      varianceSlab: uniform({ lower: 0, upper }),
    };
    return { ...spikeAndSlab({ ...options, ...slabs }), name: 'two-uniform' };
  },
);

function checkSpikeOptions({ spike, penalty, penaltyVariance, slabWeight }: SpikeOptions): void {
  if (spike !== undefined) checkNumber('spike', spike, { above: 0 });
  if (penalty !== undefined) checkNumber('penalty', penalty, { min: -500, below: 0 });
  if (penaltyVariance !== undefined) checkNumber('penaltyVariance', penaltyVariance, { min: 0 });
  if (slabWeight !== undefined) checkNumber('slabWeight', slabWeight, { above: 0, below: 1 });
  if (slabWeight !== undefined && penalty !== undefined) {
    throw new InputError('Give penalty or slabWeight, not both.');
  }
}

function mixture(
  centre: 0 | 1,
  slab: Prior,
  given: SpikeOptions,
  scale: ChangeScale,
): SpikeAndSlab {
  const width = given.spike ?? SPIKE_IN_STANDARD_ERRORS * needed(scale.standardError, 'spike');
  if (centre === 1) checkNumber("A ratio's spike", width, { below: 2 });
  const slabWeight = given.slabWeight ?? weightFromPenalty(centre, slab, width, given, scale);
  const spike = uniform({ lower: centre - width / 2, upper: centre + width / 2 });
  const logSlabWeight = Math.log(slabWeight);
  const isBreak = (change: number): boolean => Math.abs(change - centre) > width / 2;
  return {
    name: `spike and ${slab.name}`,
    support: [
      Math.min(slab.support[0], spike.support[0]),
      Math.max(slab.support[1], spike.support[1]),
    ],
    centre,
    spikeWidth: width,
    spikeWeight: 1 - slabWeight,
    slabWeight,
    slab,
    isBreak,
    logDensity(x) {
      const inSlab = logSlabWeight + slab.logDensity(x);
      return isBreak(x) ? inSlab : Math.log((1 - slabWeight) / width + Math.exp(inSlab));
    },
    sample: (random) => (random.uniform() < slabWeight ? slab : spike).sample(random),
    cdf: (x) => (1 - slabWeight) * spike.cdf(x) + slabWeight * slab.cdf(x),
  };
}

/**
 * With g the slab's density at the centre, 1 − ω = eᴾ / (eᴾ + a·g·(1 − eᴾ)). Each change has its
 * own P, so P integrates out to the mean of that weight, here by the midpoint rule.
 */
function weightFromPenalty(
  centre: number,
  slab: Prior,
  width: number,
  given: SpikeOptions,
  scale: ChangeScale,
): number {
  const slabInSpike = width * Math.exp(slab.logDensity(centre));
  if (!(slabInSpike > 0 && slabInSpike < Infinity)) {
    throw new InputError(
      `A penalty needs a slab with a positive, finite density at ${centre}, which ${slab.name} ` +
        'lacks. Give slabWeight instead.',
    );
  }
  const weight = (penalty: number): number => 1 / (1 + slabInSpike * Math.expm1(-penalty));
  const mean = given.penalty ?? -Math.log(19 * needed(scale.rows, 'penalty'));
  const sd = Math.sqrt(given.penaltyVariance ?? 0.5);
  if (sd === 0) return weight(mean);

  const nodes = 2000;
  const step = (Math.min(10, -mean / sd) + 10) / nodes;
  let mass = 0;
  let total = 0;
  for (let i = 0; i < nodes; i++) {
    const z = -10 + (i + 0.5) * step;
    const density = Math.exp(-0.5 * z * z);
    mass += density;
    total += density * weight(mean + sd * z);
  }
  return total / mass;
}

function needed(value: number | undefined, option: string): number {
  if (value !== undefined) return value;
  throw new InputError(`Outside a model, a change prior has no default ${option}: give one.`);
}
