export * from './breaks/index.js';
export * from './gibbs/index.js';
export * from './kernels/index.js';
export * from './segmentation/index.js';
export * from './smc/index.js';
