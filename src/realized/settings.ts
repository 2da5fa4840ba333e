import { InputError } from '../errors.js';
import { checkChoice, checkFlags, checkInteger, checkTexts } from '../options.js';
import { DAY, HOUR, MINUTE, SECOND, timeZone } from '../series/cells/index.js';

const STAMPS = ['start', 'end'] as const;

/** How intraday prices are sampled, and cut into days. */
export interface RealizedOptions {
  /** The sampling interval, such as `5min` (the default) or `30s`, or several of them. */
  every?: string | readonly string[];
  /** Averages over grids that are this far apart, such as `1min`. */
  subsample?: string;
  /** Such as `09:30-16:00`. One that runs past midnight belongs to the day on which it ends. */
  session?: string;
  /** The zone of the session and of the days, such as `America/New_York`. */
  timezone?: string;
  /** The zone of times that state none, if it is not `timezone`. */
  inputTimezone?: string;
  /** For bars: which end of its bar a time marks. Without it, each price is at its time. */
  stamp?: (typeof STAMPS)[number];
  /** The length of a bar. By default it is the smallest gap between times. */
  bar?: string;
  /** Adds the return since the day before to `rv`, the semivariances and `ret`. */
  overnight?: boolean;
  /** A day with fewer returns is short. The default is 80% of the median day's. */
  minReturns?: number;
  dropShort?: boolean;
}

export const REALIZED_KEYS = [
  'every',
  'subsample',
  'session',
  'timezone',
  'inputTimezone',
  'stamp',
  'bar',
  'overnight',
  'minReturns',
  'dropShort',
] as const;

export interface Interval {
  name: string;
  length: number;
  /** How many shifted grids are averaged. */
  grids: number;
}

/** Milliseconds from the midnight that starts the trading day's date. `open` is negative if before it. */
export interface Session {
  open: number;
  close: number;
}

export type Settings = ReturnType<typeof settingsOf>;

const UNITS = [
  [/^ms$/, 1],
  [/^s(?:ec(?:ond)?s?)?$/, SECOND],
  [/^m(?:in(?:ute)?s?)?$/, MINUTE],
  [/^h(?:(?:ou)?rs?)?$/, HOUR],
] as const;

/** The finest step of a grid. It holds a day to under a million points. */
const FINEST = 100;

export function settingsOf(options: RealizedOptions) {
  const { every = '5min', subsample, session, timezone, inputTimezone, stamp, bar } = options;
  const { overnight = false, minReturns, dropShort = false } = options;
  checkTexts({ session, timezone, inputTimezone });
  checkFlags({ overnight, dropShort });
  if (stamp !== undefined) checkChoice('stamp', stamp, STAMPS);
  if (minReturns !== undefined) checkInteger('minReturns', minReturns, { min: 1 });
  if (bar !== undefined && stamp === undefined) {
    throw new InputError('--bar needs --stamp start or --stamp end, to say where each bar lies.');
  }
  if (inputTimezone !== undefined && timezone === undefined) {
    throw new InputError('--input-timezone needs --timezone, the zone to convert the times to.');
  }
  const names = [...new Set([every].flat())];
  if (names.length === 0) throw new InputError('--every needs an interval, such as 5min.');
  return {
    intervals: names.map((name) => intervalOf(name, subsample)),
    session: session === undefined ? undefined : parseSession(session),
    zone: timezone === undefined ? undefined : timeZone(timezone),
    inputZone: inputTimezone === undefined ? undefined : timeZone(inputTimezone),
    barLength: bar === undefined ? undefined : parseDuration('--bar', bar),
    stamp,
    overnight,
    minReturns,
    dropShort,
  };
}

function intervalOf(name: string, subsample?: string): Interval {
  const length = parseDuration('--every', name);
  const grids = subsample === undefined ? 1 : length / parseDuration('--subsample', subsample);
  if (Number.isInteger(grids)) return { name, length, grids };
  throw new InputError(
    `--subsample ${subsample} does not divide --every ${name}. Give a step that does.`,
  );
}

function parseDuration(flag: string, text: string): number {
  const [, count, unit = ''] =
    /^(\d*\.?\d+) ?([a-z]+)$/.exec(String(text).trim().toLowerCase()) ?? [];
  const length = Math.round(+count * (UNITS.find(([pattern]) => pattern.test(unit))?.[1] ?? NaN));
  if (length >= FINEST && length <= DAY) return length;
  throw new InputError(
    `${flag} takes a length of time from 100ms to 24h, such as 30s or 5min, not "${text}".`,
  );
}

function parseSession(text: string): Session {
  const times = text.split(/[-–]/).map((part) => {
    const [, hours, minutes, seconds = '0'] =
      /^(\d\d?):?([0-5]\d)(?::([0-5]\d))?$/.exec(part.trim()) ?? [];
    return +hours * HOUR + +minutes * MINUTE + +seconds * SECOND;
  });
  if (times.length !== 2 || !times.every((time) => time <= DAY)) {
    throw new InputError(`--session takes two times of day, such as 09:30-16:00, not "${text}".`);
  }
  const [open, close] = [times[0] % DAY, times[1] || DAY];
  return { open: open < close ? open : open - DAY, close };
}
