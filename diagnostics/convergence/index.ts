export { converged, type ConvergenceOptions } from './converged.js';
export { autocorrelation, diagnose, type Diagnosis } from './diagnose.js';
export { readChains, type ChainFiles } from './read-chains.js';
