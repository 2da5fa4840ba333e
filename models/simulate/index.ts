export { simulationDesign, type DesignName } from './designs.js';
export type { Scenario, Truth } from './scenario.js';
export { simulate, type SimulateOptions, type Simulation } from './simulate.js';
