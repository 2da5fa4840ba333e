import { InputError } from '../../errors.js';
import { parseOffset } from './clock.js';
import { DAY, HOUR, MINUTE, SECOND } from './stamps.js';

export interface TimeZone {
  /** How far the zone's clock is ahead of UTC at an instant, in milliseconds. */
  offsetAt(instant: number): number;
}

/** A zone by its IANA name, or a fixed offset such as `+05:30`. */
export function timeZone(name: string): TimeZone {
  const fixed =
    /^(?:UTC|GMT|Z)?(?:[+-]|$)/i.test(name) && name !== '' ? parseOffset(name) : undefined;
  if (fixed !== undefined) return { offsetAt: () => fixed };
  const lookUp = offsetLookUp(name);
  // Intl takes microseconds a call, so each UTC day is looked up once. A day has at most one change.
  const days = new Map<number, { before: number; change: number; after: number }>();
  return {
    offsetAt(instant) {
      const index = Math.floor(instant / DAY);
      let day = days.get(index);
      if (!day) days.set(index, (day = changeWithin(lookUp, index * DAY)));
      return instant < day.change ? day.before : day.after;
    },
  };
}

/** The offset of a time on the zone's clock. In a repeated hour it is that of the first pass. */
export function offsetOfClock(zone: TimeZone, clock: number): number {
  const [earlier, later] = [zone.offsetAt(clock - DAY), zone.offsetAt(clock + DAY)];
  return zone.offsetAt(clock - earlier) === earlier ? earlier : later;
}

function offsetLookUp(name: string): (instant: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(`Unknown time zone "${name}". Give a name such as America/New_York.`);
  }
  return (instant) => {
    const match = /([+\-−])(\d\d):(\d\d)(?::(\d\d))?$/.exec(format.format(instant));
    if (!match) return 0;
    const [, sign, hours, minutes, seconds = '0'] = match;
    return (sign === '+' ? 1 : -1) * (+hours * HOUR + +minutes * MINUTE + +seconds * SECOND);
  };
}

function changeWithin(lookUp: (instant: number) => number, start: number) {
  let [low, high] = [start, start + DAY];
  const [before, after] = [lookUp(low), lookUp(high)];
  while (before !== after && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (lookUp(middle) === before) low = middle;
    else high = middle;
  }
  return { before, change: high, after };
}
