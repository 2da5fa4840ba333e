export { CoefficientConditional, type CoefficientPrior } from './coefficients.js';
export { drawMean, drawProbability, drawRate, drawVariance } from './conjugate.js';
export { forwardBackward, RegimeFilter, type Regimes } from './forward-backward.js';
export { conditional, gibbs } from './sweep.js';
export { drawTruncatedGamma, drawTruncatedNormal, type WeightedInterval } from './truncated.js';
