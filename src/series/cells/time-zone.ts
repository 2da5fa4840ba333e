import { InputError } from '../../errors.js';
import { parseOffset } from './clock.js';
import { DAY, HOUR, MINUTE, SECOND } from './stamps.js';

/** How far a zone's clock is ahead of UTC at an instant, in milliseconds. */
export type TimeZone = (instant: number) => number;

/** A zone by its IANA name, or a fixed offset such as `+05:30`. */
export function timeZone(name: string): TimeZone {
  const fixed =
    /^(?:UTC|GMT|Z)?(?:[+-]|$)/i.test(name) && name !== '' ? parseOffset(name) : undefined;
  if (fixed !== undefined) return () => fixed;
  const lookUp = offsetLookUp(name);
  // Intl takes microseconds a call, so a UTC day's offset is kept, or NaN if the clocks change in it.
  const steady = new Map<number, number>();
  return (instant) => {
    const day = Math.floor(instant / DAY);
    const known = steady.get(day);
    if (known !== undefined) return Number.isNaN(known) ? lookUp(instant) : known;
    const first = lookUp(day * DAY);
    steady.set(day, first === lookUp((day + 1) * DAY) ? first : NaN);
    return lookUp(instant);
  };
}

/** The offset of a time on the zone's clock. In a repeated hour it is that of the first pass. */
export function offsetOfClock(zone: TimeZone, clock: number): number {
  const [earlier, later] = [zone(clock - DAY), zone(clock + DAY)];
  return zone(clock - earlier) === earlier ? earlier : later;
}

function offsetLookUp(name: string): TimeZone {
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
