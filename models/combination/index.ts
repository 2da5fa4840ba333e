export { combination, type CombinationOptions, type Weighting } from './model.js';
