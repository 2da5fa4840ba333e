export { garch, type GarchOptions } from './model.js';
