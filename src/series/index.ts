export {
  appendSeries,
  loggedSeries,
  selectedRow,
  sliceSeries,
  toSeries,
  type Series,
  type SeriesLike,
  type SeriesOptions,
} from './series.js';
export { timingOf, type Clock, type Timing } from './clock.js';
export {
  checkSelection,
  SELECTION_KEYS,
  type BarColumns,
  type ReadOptions,
  type Selection,
  type SeriesSource,
} from './options.js';
export { garmanKlass, parkinson } from './target.js';
export { readNumbers, type NumberTable } from './read-numbers.js';
export { readManySeries, readSeries, type SeriesEntry } from './read.js';
export { dateRange, indexOfMoment } from './date-range.js';
export { counted, listed, quoted } from './wording.js';
export { fold, isNamed, matchName } from './names.js';
