import { portable } from 'breakwise';
import { normalLogPdf, sum } from 'breakwise/numerics';

const SHAPE = 1;

/** Each is a conjugate Gibbs sweep, and all but the first three are wrong. */
const SWEEPS = {
  gibbs: {},
  lazy: { chance: 0.3 },
  frozen: { chance: 0 },
  'no-prior': { priorPrecision: 0 },
  biased: { bias: 0.6 },
  'too-narrow': { spread: 0.6 },
  'wrong-shape': { extraShape: 1 },
};

/** y ~ N(mean, variance), with mean ~ N(0, 1) and 1 / variance ~ Gamma(1, 1), which has no mean. */
export const normalModel = portable(import.meta.url, 'normalModel', () => ({
  name: 'normal',
  samplers: Object.keys(SWEEPS),
  bind({ values: y }) {
    const rowsAt = (mean, variance) => y.map((x) => normalLogPdf(x, mean, Math.sqrt(variance)));
    const logLikelihood = ({ mean, variance }) => sum(rowsAt(mean, variance));
    return {
      rows: y.length,
      lags: 0,
      variables: ['logLikelihood', 'mean', 'variance', 'positive', 'one'],
      sampler: (name) => ({ kernel: sweep(y, SWEEPS[name]), warmup: 20 }),
      start: (random) => ({ mean: 3 * random.normal(), variance: 1 }),
      logLikelihood,
      record(position, _, draw) {
        const { mean, variance } = position;
        draw.set([logLikelihood(position), mean, variance, Number(mean > 0), 1]);
      },
      drawPrior: (random) => ({ mean: random.normal(), variance: 1 / random.gamma(SHAPE) }),
      simulate: ({ mean, variance }, random) =>
        y.map(() => mean + Math.sqrt(variance) * random.normal()),
      rowLogLikelihoods: (draw, out) => out.set(rowsAt(draw[1], draw[2])),
    };
  },
}));

function sweep(y, { chance = 1, priorPrecision = 1, bias = 0, spread = 1, extraShape = 0 }) {
  return {
    init: () => undefined,
    step(position, _, random) {
      if (random.uniform() > chance) return 0;
      const precision = priorPrecision + y.length / position.variance;
      const centre = sum(y) / position.variance / precision;
      position.mean = centre + (bias + spread * random.normal()) / Math.sqrt(precision);
      const rate = 1 + sum(y.map((x) => (x - position.mean) ** 2)) / 2;
      position.variance = rate / random.gamma(SHAPE + extraShape + y.length / 2);
      return 1;
    },
  };
}
