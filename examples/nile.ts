// One break in the level of a series, whose noise stays the same throughout.
//   breakwise fit examples/data/nile.csv --model ./examples/nile.ts
import { halfCauchy, normal } from 'breakwise';
import { defineBreakModel } from 'breakwise/models';
import { normalLogPdf } from 'breakwise/numerics';

export default defineBreakModel({
  name: 'nile',
  parameters: { level: normal({ mean: 1000, sd: 300 }), noise: halfCauchy({ scale: 200 }) },
  breaking: ['level'],
  breaks: 1,
  logLikelihood: ({ level, noise }, { y }, t) => normalLogPdf(y[t], level, noise),
  simulate: ({ level, noise }, _data, _t, random) => level + noise * random.normal(),
});
