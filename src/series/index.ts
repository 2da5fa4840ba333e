export {
  sliceSeries,
  toSeries,
  type Series,
  type SeriesLike,
  type SeriesOptions,
} from './series.js';
export type { ReadOptions, SeriesSource } from './options.js';
export { readNumbers, readSeries, type NumberTable } from './read.js';
