export const MEASURES = ['parkinson', 'garman-klass'] as const;

/** Which part of a file is the series. Plain data, so that a saved run can read a newer file alike. */
export interface SeriesSource {
  /** The value column. A lone one is found without it. */
  column?: string;
  /** The date column, where there are several, or `none`. */
  date?: string;
  /** The order of a date's parts, such as `DD/MM/YYYY`, where the column leaves it open. */
  dateFormat?: string;
  /** The column of returns, for means with leverage terms. */
  returns?: string;
  /** Further columns, which go into `series.columns`. */
  exog?: readonly string[];
  /** The series to take from a long file. */
  symbol?: string;
  /** The first date kept. */
  from?: string;
  /** The last date kept. */
  to?: string;
  /** A daily variance from open, high, low and close, in place of a column. */
  measure?: (typeof MEASURES)[number];
}

export interface ReadOptions extends SeriesSource {
  /** Applied before the log. */
  multiply?: number;
  log?: boolean;
}
