export { sparseChangePoint, type SparseChangePointOptions } from './model.js';
