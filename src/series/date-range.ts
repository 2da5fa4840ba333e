import { InputError } from '../errors.js';
import { textDates } from './cells/dates.js';
import { endOf, type Stamp } from './cells/stamps.js';
import type { Selection } from './options.js';
import type { Series } from './series.js';
import { quoted } from './wording.js';

/** The clock times [start, end) that --from and --to keep. A year or a month counts whole. */
export function dateRange({ from, to }: Selection): { start: number; end: number } {
  const start = from === undefined ? -Infinity : parseBound('--from', from).clock;
  const end = to === undefined ? Infinity : endOf(parseBound('--to', to));
  if (start >= end) throw new InputError(`--from ${from} is after --to ${to}. Swap them.`);
  return { start, end };
}

/**
 * The index in `values` of the first row on or after a date; or without dates, of a row counted from 1 as
 * results count it. It may lie outside the series. `what` names the option in errors.
 */
export function indexOfMoment(series: Series, moment: string | number, what: string): number {
  const { dates, transform } = series;
  if (!dates) {
    if (/^[1-9]\d*$/.test(String(moment).trim()))
      return Number(moment) - (transform.difference ? 2 : 1);
    throw new InputError(
      `The series has no dates, so ${what} takes rows counted from 1, and ${quoted(String(moment))} is not one.`,
    );
  }
  const { clock } = parseBound(what, String(moment));
  let low = 0;
  for (let high = dates.length; low < high;) {
    const middle = (low + high) >> 1;
    if (parseBound(what, dates[middle]).clock < clock) low = middle + 1;
    else high = middle;
  }
  return low;
}

function parseBound(flag: string, text: string): Stamp {
  const plain = text.trim().replace(/^(\d{4})(\d\d)$/, '$1-$2');
  const [first, second] = [textDates('dmy')(plain), textDates('mdy')(plain)];
  const stamp = first ?? second;
  if (stamp && stamp.clock === (second ?? stamp).clock) return stamp;
  throw new InputError(`${flag} ${quoted(text)} is not plainly a date. Write it as YYYY-MM-DD.`);
}
