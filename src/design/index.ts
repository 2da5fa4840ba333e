export { buildDesign, checkedLeastSquares, checkVaries, type Design } from './design.js';
export { coefficientNames, lagsOf, lagTerm, type Mean, type Term } from './mean.js';
export * from './scaling.js';
