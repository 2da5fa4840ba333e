export { beta } from './beta.js';
export { definePrior, type PriorDefinition } from './define.js';
export { durations, type Durations, type Staying } from './durations.js';
export { gamma, halfCauchy, inverseGamma, logNormal } from './positive.js';
export { checkPrior, type Prior } from './prior.js';
export * from './spike-and-slab.js';
export { laplace, normal, studentT } from './symmetric.js';
export { truncated } from './truncated.js';
export { uniform } from './uniform.js';
