export { realized, type IntradayPrices } from './arrays.js';
export { multipowerVariation, realizedMeasures, type RealizedMeasures } from './measures.js';
export { readRealized, type ReadRealizedOptions } from './read.js';
export type { Realized, RealizedDay } from './result.js';
export type { RealizedOptions } from './settings.js';
