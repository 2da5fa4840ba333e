export type { BreakEvidence } from './evidence.js';
export { chibChangePoint } from './model.js';
export type { ChibChangePointOptions } from './problem.js';
