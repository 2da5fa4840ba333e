export type { BreakEvidence } from './evidence.js';
export { chibChangePoint, type ChibChangePointOptions } from './model.js';
