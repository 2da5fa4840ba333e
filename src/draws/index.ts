export * from './break-layout.js';
export * from './draws.js';
export { monitored } from './monitored.js';
