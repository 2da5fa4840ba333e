export {
  sliceSeries,
  toSeries,
  type Series,
  type SeriesLike,
  type SeriesOptions,
} from './series.js';
