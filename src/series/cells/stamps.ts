export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export type Unit = 'year' | 'quarter' | 'month' | 'day' | 'time';

/** A date or a time, as it is written. The machine's time zone never enters. */
export interface Stamp {
  /** The start of the period, in milliseconds since 1970 on the clock that it is written in. */
  clock: number;
  /** How far that clock is ahead of UTC, or NaN if the text does not say. */
  offset: number;
  unit: Unit;
}

export type DateParser = (cell: string) => Stamp | undefined;

/** The period that starts on a day of the calendar, if there is such a day. */
export function calendar(year: number, month = 1, day = 1, unit: Unit = 'day'): Stamp | undefined {
  const date = new Date(0);
  const clock = date.setUTCFullYear(year, month - 1, day);
  const real = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && year <= 9999;
  return real ? { clock, offset: NaN, unit } : undefined;
}

/** Text that sorts in time order: `1871`, `2015-Q3`, `2015-08`, `2015-08-05`, `2015-08-05 09:30:00`. */
export function labelOf(clock: number, unit: Unit): string {
  const date = new Date(Math.floor(clock));
  const year = String(date.getUTCFullYear()).padStart(4, '0');
  if (unit === 'year') return year;
  if (unit === 'quarter') return `${year}-Q${Math.floor(date.getUTCMonth() / 3) + 1}`;
  const month = `${year}-${twoDigits(date.getUTCMonth() + 1)}`;
  if (unit === 'month') return month;
  const day = `${month}-${twoDigits(date.getUTCDate())}`;
  if (unit === 'day') return day;
  return `${day} ${date.toISOString().slice(11, date.getUTCMilliseconds() === 0 ? 19 : 23)}`;
}

/** `+05:30`. */
export function offsetLabel(offset: number): string {
  const minutes = Math.round(Math.abs(offset) / MINUTE);
  return `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

/** The first moment after a period. */
export function endOf({ clock, unit }: Stamp): number {
  if (unit === 'time') return clock + 1;
  if (unit === 'day') return clock + DAY;
  const date = new Date(clock);
  return date.setUTCMonth(date.getUTCMonth() + { year: 12, quarter: 3, month: 1 }[unit]);
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}
