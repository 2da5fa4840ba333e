import { digitsAt } from './numbers.js';
import { HOUR, MINUTE, SECOND } from './stamps.js';

/** A time of day in milliseconds, and its offset from UTC or NaN. */
export interface Clock {
  time: number;
  offset: number;
}

const CLOCK = /^(\d\d?):([0-5]\d)(?::([0-5]\d|60)(?:[.,:](\d+))?)? ?(?:([ap])\.?m\b\.?)? ?(.*)$/i;
const OFFSET = /^(?:Z|UTC|GMT)?(?:([+-])(\d\d?):?([0-5]\d)?)?(?: ?(?:UTC|[([].*[)\]]))?$/i;
/** Such as EST or America/New_York: the time is on that zone's clock, as is one with no zone. */
const ZONE_NAME = /^(?:[A-Z]{1,4}T|[A-Z][a-z]+\/[\w/]+)$/;

export function parseClock(text: string): Clock | undefined {
  return plainClock(text) ?? anyClock(text);
}

/** hh:mm:ss or hh:mm:ss.fff, the form of most intraday files, without the cost of a pattern. */
function plainClock(text: string): Clock | undefined {
  const fraction = text.length === 12 && text[8] === '.' ? digitsAt(text, 9, 12) : NaN;
  if ((text.length !== 8 && Number.isNaN(fraction)) || text[2] !== ':' || text[5] !== ':')
    return undefined;
  const hours = digitsAt(text, 0, 2);
  const minutes = digitsAt(text, 3, 5);
  const seconds = digitsAt(text, 6, 8);
  if (!(hours < 24 && minutes < 60 && seconds < 60)) return undefined;
  return {
    time: hours * HOUR + minutes * MINUTE + seconds * SECOND + (fraction || 0),
    offset: NaN,
  };
}

function anyClock(text: string): Clock | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = '0', fraction, half, zone] = match;
  if (half && +hours > 12) return undefined;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hours;
  let time = hour * HOUR + +minutes * MINUTE + +seconds * SECOND;
  if (fraction) time += (+fraction * SECOND) / 10 ** fraction.length;
  const offset = zone === '' ? NaN : parseOffset(zone);
  return offset === undefined || time > 24 * HOUR ? undefined : { time, offset };
}

/** `Z`, `+02:00` or `GMT-0500` in milliseconds, and NaN for a zone's name. */
export function parseOffset(text: string): number | undefined {
  if (text === 'Z' || text === '+00:00') return 0;
  const match = OFFSET.exec(text);
  if (!match) return ZONE_NAME.test(text) ? NaN : undefined;
  const [, sign, hours = '0', minutes = '0'] = match;
  return (sign === '-' ? -1 : 1) * (+hours * HOUR + +minutes * MINUTE);
}
