export { ar, constant, har } from './autoregressive.js';
export { parseMean } from './parse.js';
