export { cellsOf, type Block } from './block.js';
export { peek } from './peek.js';
