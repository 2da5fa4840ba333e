export { definePrior, type PriorDefinition } from './define.js';
export { durations, type Durations, type Staying } from './durations.js';
export { lineScale, type LineScale } from './line-scale.js';
export * from './families.js';
export { checkPrior, type Prior } from './prior.js';
export * from './spike-and-slab.js';
export { truncated } from './truncated.js';
