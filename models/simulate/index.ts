export { simulationDesign, type DesignName } from './designs.js';
export type { Scenario } from './scenario.js';
export type { Truth } from './truth.js';
export { simulate, type SimulateOptions, type Simulation } from './simulate.js';
