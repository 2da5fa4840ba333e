export { gph, localWhittle, type MemoryEstimate, type MemoryOptions } from './memory.js';
export { arfima, type ArfimaOptions } from './model.js';
