// Dates written as text. Those written as one number are in numeric-dates.ts.
import { parseClock } from './clock.js';
import { digitsAt } from './numbers.js';
import { monthOf, partOfYear } from './periods.js';
import { calendar, DAY, type DateParser, type Stamp } from './stamps.js';

/** The order of the parts of a date such as 01/02/03. One that starts with a full year needs none. */
export type Order = 'dmy' | 'mdy' | 'ymd';

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
/** `20240102 170014`, and with a fraction of a second `20240102 170014123`. */
const PACKED_TIME = /^(\d{8}[-T _]\d\d)(\d\d)(\d\d)(\d*)/;
const FILLERS = /(?<=\d)(?:st|nd|rd|th|er)\b| (?:de|of)(?= )|[日일]$/gi;

/** Two-digit years run from 1940 to 2039. */
const FIRST_SHORT_YEAR = 1940;

/** A parser of dates, with or without a time. It is quick when one day comes many times running. */
export function textDates(order: Order): DateParser {
  let dayText = '';
  let day: Stamp | undefined;
  return (cell) => {
    if (cell.length <= 10) return parseDate(cell, order);
    const text = cell.includes(':')
      ? cell
      : cell.replace(PACKED_TIME, '$1:$2:$3.$4').replace(/(:\d\d)\.(?!\d)/, '$1');
    const colon = text.indexOf(':');
    if (colon < 0) return parseDate(text, order);
    const clockStart = digitsAt(text, colon - 2, colon) >= 0 ? colon - 2 : colon - 1;
    const before = text.slice(0, clockStart);
    if (before !== dayText) {
      dayText = before;
      day = /[T _,]$|^\d{8}-$/.test(before)
        ? parseDate(before.replace(/[-T _,]+$/, ''), order)
        : undefined;
    }
    if (day?.unit !== 'day') return parseDate(text, order);
    const clock = parseClock(text.slice(clockStart));
    return clock && { clock: day.clock + clock.time, offset: clock.offset, unit: 'time' };
  };
}

export function looksLikeDate(cell: string): boolean {
  if (cell.length > 80 || !/\d/.test(cell)) return false;
  return textDates('dmy')(cell) !== undefined || textDates('mdy')(cell) !== undefined;
}

export function hasShortYear(cell: string): boolean {
  return !/\d{4}/.test(cell.replace(/\d\d?:\d\d.*/, ''));
}

function parseDate(text: string, order: Order): Stamp | undefined {
  if (
    text[4] === '-' &&
    text[7] === '-' &&
    (text.length === 10 || /^.{10}(?:Z|[+-]\d\d:\d\d)$/.test(text))
  ) {
    return calendar(digitsAt(text, 0, 4), digitsAt(text, 5, 7), digitsAt(text, 8, 10));
  }
  if (/^\d+$/.test(text)) return packedDate(text, order);
  const plain = text
    .replace(WEEKDAY, '')
    .replace(FILLERS, '')
    .replace(/[年月년월] ?/g, '-');
  return parsePeriod(plain) ?? parseParts(plain.replace(/[-.]$/, ''), order);
}

/** A year, or a day with no separators. */
function packedDate(digits: string, order: Order): Stamp | undefined {
  if (digits.length === 4) return calendar(+digits, 1, 1, 'year');
  if (digits.length < 5 || digits.length > 8) return undefined;
  // A spreadsheet drops the leading zero.
  const full = digits.length % 2 === 1 ? `0${digits}` : digits;
  const yearFirst = /^(\d\d|\d{4})(\d\d)(\d\d)$/.exec(full);
  const yearLast = /^(\d\d)(\d\d)(\d+)$/.exec(full);
  const plausible = full.length === 8 && /^(?:1[5-9]|2[01])\d\d(?:0\d|1[0-2])/.test(full);
  const parts = order === 'ymd' || plausible ? yearFirst : yearLast;
  return parts ? fromNumbers(parts.slice(1), order) : undefined;
}

/** A year and a part of it, such as 2015M08 or Q3 2015, or an ISO week as its Monday. */
function parsePeriod(text: string): Stamp | undefined {
  const yearFirst = /^(?<year>\d{4})[-/:. ]?(?<part>[a-z].*|\d\D+)$/i;
  const yearLast = /^(?<part>[a-z]+\d|\d\D+?)[-/ ]?(?<year>\d{4})$/i;
  const groups = (yearFirst.exec(text) ?? yearLast.exec(text))?.groups;
  if (!groups) return undefined;
  const [year, part] = [+groups.year, partOfYear(groups.part)];
  if (part) return calendar(year, part.month, 1, part.unit);
  const count = Number(/^W(\d\d?)$/i.exec(groups.part)?.[1] ?? 0);
  // Week 1 is the one with 4 January in it.
  const fourth = calendar(year, 1, 4);
  if (!fourth || count < 1 || count > 53) return undefined;
  const sinceMonday = (new Date(fourth.clock).getUTCDay() + 6) % 7;
  return { ...fourth, clock: fourth.clock + (7 * (count - 1) - sinceMonday) * DAY };
}

function parseParts(text: string, order: Order): Stamp | undefined {
  const parts = text.split(/[-/.,' ]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/i);
  const numbers = parts.filter((part) => /^\d{1,4}$/.test(part));
  if (parts.length < 2 || parts.length > 3) return undefined;
  if (numbers.length === parts.length) return fromNumbers(numbers, order);
  const word = parts.find((part) => !numbers.includes(part)) ?? '';
  const month = numbers.length === parts.length - 1 ? monthOf(word) : 0;
  if (month === 0) return undefined;
  if (numbers.length === 1) return calendar(fullYear(numbers[0]), month, 1, 'month');
  const [year, day] =
    numbers[0].length === 4 || (order === 'ymd' && numbers[1].length < 4)
      ? numbers
      : numbers.reverse();
  return calendar(fullYear(year), month, +day);
}

function fromNumbers([a, b, c]: readonly string[], order: Order): Stamp | undefined {
  if (c === undefined) {
    const [year, month] = a.length === 4 ? [a, b] : [b, a];
    return year.length === 4 && month.length <= 2 ? calendar(+year, +month, 1, 'month') : undefined;
  }
  if (a.length === 4 || order === 'ymd') return calendar(fullYear(a), +b, +c);
  return order === 'dmy' ? calendar(fullYear(c), +b, +a) : calendar(fullYear(c), +a, +b);
}

function fullYear(digits: string): number {
  if (digits.length === 4) return +digits;
  return digits.length === 2 ? FIRST_SHORT_YEAR + ((+digits + 2000 - FIRST_SHORT_YEAR) % 100) : NaN;
}
