// A stationary AR(1) without breaks, under a prior of our own on its persistence.
//   breakwise fit examples/data/nile.csv --model ./examples/custom-prior.ts
import { definePrior, halfCauchy, normal } from 'breakwise';
import { defineModel } from 'breakwise/models';
import { normalLogPdf } from 'breakwise/numerics';

/** Wigner's semicircle, which fades towards a unit root. Its constant is found for us. */
export const semicircle = definePrior({
  name: 'semicircle',
  support: [-1, 1],
  logDensity: (x) => 0.5 * Math.log(1 - x * x),
});

export default defineModel({
  name: 'stationary-ar',
  lags: 1,
  parameters: {
    level: normal({ mean: 1000, sd: 300 }),
    persistence: semicircle,
    noise: halfCauchy({ scale: 200 }),
  },
  logLikelihood: ({ level, persistence, noise }, { y }, t) =>
    normalLogPdf(y[t], level + persistence * (y[t - 1] - level), noise),
});
