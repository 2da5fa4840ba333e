export { durations, type Durations, type Staying } from './durations.js';
export type { Prior } from './prior.js';
export * from './spike-and-slab.js';
export { uniform } from './uniform.js';
