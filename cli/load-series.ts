import { readSeries, type Series } from 'breakwise';
import { seriesOptions, type SeriesFlags } from './flags/series.js';
import { note } from './output/streams.js';

/** Reads the series that the flags select, and prints its notes. Its warnings go with the result. */
export async function loadSeries(file: string, flags: SeriesFlags): Promise<Series> {
  const series = await readSeries(file, seriesOptions(flags));
  for (const text of series.notes) note(text);
  return series;
}
