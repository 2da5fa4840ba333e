// Poisson counts whose rate is redrawn at an unknown number of breaks.
//   breakwise fit examples/data/coal.csv --model ./examples/disasters.ts
import { gamma } from 'breakwise';
import { defineBreakModel } from 'breakwise/models';
import { poissonLogPmf } from 'breakwise/numerics';

export default defineBreakModel({
  name: 'disasters',
  parameters: { rate: gamma({ shape: 2, rate: 1 }) },
  logLikelihood: ({ rate }, { y }, t) => poissonLogPmf(y[t], rate),
});
