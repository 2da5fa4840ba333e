import { InputError } from '../errors.js';
import { DAY, labelOf, offsetOfClock, type Stamp } from '../series/cells/index.js';
import { counted, dateRange, type Selection } from '../series/index.js';
import { summarizeDay, type DaySummary } from './day.js';
import { pathOf } from './path.js';
import { resultOf, type Realized } from './result.js';
import type { Settings } from './settings.js';
import { Ticks } from './ticks.js';

/** Days are summarised once this many prices are held. Until then, rows may come in any order. */
const HELD_PRICES = 100_000;

/** Takes prices one by one, and keeps only a summary of each finished day. */
export class Collector {
  private readonly settings: Settings;
  private readonly range: { start: number; end: number };
  /** Added to a clock time, it makes the trading day start at midnight. */
  private readonly dayShift: number;
  /** Whether the session closes just as the day turns. */
  private readonly closesAtTurn: boolean;
  private readonly held = new Map<number, Ticks>();
  private readonly finished = new Set<number>();
  private readonly summaries: DaySummary[] = [];
  private current?: { day: number; ticks: Ticks };
  /** The buffers of finished days, to be used again. */
  private spare: Ticks[] = [];
  private heldPrices = 0;
  private latest = NaN;
  private readonly counts = { rises: 0, falls: 0, utc: 0, thinDays: 0 };

  constructor(settings: Settings, range: Pick<Selection, 'from' | 'to'> = {}) {
    this.settings = { ...settings };
    this.range = dateRange(range);
    const { session, stamp } = settings;
    // A bar that ends on the stroke of a new day belongs to the old one.
    this.dayShift = dayShiftOf(session) - (stamp === 'end' ? 0.5 : 0);
    this.closesAtTurn = session !== undefined && session.close + dayShiftOf(session) === DAY;
  }

  add(stamp: Stamp, price: number, open: number, line: number): void {
    const { zone, inputZone } = this.settings;
    let { clock, offset } = stamp;
    if (Number.isNaN(offset) && inputZone) offset = offsetOfClock(inputZone, clock);
    if (Number.isNaN(offset)) offset = 0;
    else if (zone) {
      const instant = clock - offset;
      offset = zone(instant);
      clock = instant + offset;
    } else if (offset === 0) this.counts.utc++;

    const instant = clock - offset;
    if (instant > this.latest) this.counts.rises++;
    else if (instant < this.latest) this.counts.falls++;
    this.latest = instant;

    const day = Math.floor((clock + this.dayShift) / DAY);
    if (this.isTurn(clock)) {
      // The price closes one day and opens the next, unless bars say which day it is in.
      const ending = this.settings.stamp === 'end';
      if (this.settings.stamp === undefined)
        this.place(day - 1, line)?.add(clock, offset, price, open);
      else if (ending && Number.isNaN(open))
        this.place(day + 1, line)?.add(clock, offset, price, open);
    }
    this.place(day, line)?.add(clock, offset, price, open);
  }

  private isTurn(clock: number): boolean {
    return this.closesAtTurn && (clock + Math.ceil(this.dayShift)) % DAY === 0;
  }

  /** Where one more price of a day goes, unless the day is not wanted. */
  private place(day: number, line: number): Ticks | undefined {
    if ((day + 1) * DAY <= this.range.start || day * DAY >= this.range.end) return undefined;
    if (this.current?.day !== day) this.current = { day, ticks: this.ticksOf(day, line) };
    this.heldPrices++;
    return this.current.ticks;
  }

  finish(notes: readonly string[]): Realized {
    this.summarizeHeld();
    const { rises, falls, utc, thinDays } = this.counts;
    if (this.summaries.length === 0) throw this.nothingLeft();
    const result = resultOf(this.summaries, this.settings);
    const own = [];
    if (falls > 0 && rises === 0)
      own.push('The prices are newest first, so they were sorted by time.');
    else if (falls > 0)
      own.push(`Sorted ${counted(Math.min(rises, falls), 'price')} that came out of time order.`);
    if (thinDays > 0)
      own.push(`Left out ${counted(thinDays, 'day')} with fewer than two prices to use.`);
    if (utc > 0 && this.settings.session) {
      result.warnings.push(
        'The times are in UTC, and so the session was taken to be. If it is in local time, give --timezone.',
      );
    }
    return { ...result, notes: [...notes, ...own, ...result.notes] };
  }

  private ticksOf(day: number, line: number): Ticks {
    const known = this.held.get(day);
    if (known) return known;
    if (this.finished.has(day)) {
      throw new InputError(
        `Row ${line} goes back to ${labelOf(day * DAY, 'day')}, long after that day's other rows. ` +
          'Sort the rows by time or, if they are of several symbols, choose one with --symbol.',
      );
    }
    if (this.heldPrices >= HELD_PRICES) this.summarizeHeld(this.current?.day);
    const ticks = this.spare.pop() ?? new Ticks();
    ticks.count = 0;
    this.held.set(day, ticks);
    return ticks;
  }

  /** The day `unfinished` stays, since prices at its close may still come. */
  private summarizeHeld(unfinished?: number): void {
    const { settings, counts } = this;
    const days = [...this.held]
      .filter(([day]) => day !== unfinished)
      .map(([day, ticks]) => {
        return { day, ticks, order: ticks.inTimeOrder(counts.falls > counts.rises) };
      });
    if (settings.stamp) settings.barLength ??= smallestGap(days);
    for (const { day, ticks, order } of days) {
      const path = pathOf(ticks, order, day, settings);
      if (path.times.length >= 2) this.summaries.push(summarizeDay(day, path, settings.intervals));
      else if (!order.every((at) => this.isTurn(ticks.clocks[at]))) counts.thinDays++;
      this.held.delete(day);
      this.finished.add(day);
    }
    this.spare = days.map(({ ticks }) => ticks);
    this.heldPrices = 0;
  }

  private nothingLeft(): InputError {
    if (this.finished.size === 0) {
      return new InputError('There are no prices to use. Check the column, and --from and --to.');
    }
    return new InputError(
      this.settings.session
        ? 'No day has two prices within the session. Check --session and --timezone.'
        : 'No day has prices at two times. For daily bars, use --measure parkinson or garman-klass.',
    );
  }
}

/** A day turns at midnight, or for a session that spans it, halfway between its close and its open. */
function dayShiftOf(session: Settings['session']): number {
  return session && session.open < 0 ? (DAY - session.close - session.open) / 2 : 0;
}

function smallestGap(days: readonly { ticks: Ticks; order: Int32Array }[]): number | undefined {
  let smallest = Infinity;
  for (const { ticks, order } of days) {
    for (let i = 1; i < order.length; i++) {
      const gap = ticks.instant(order[i]) - ticks.instant(order[i - 1]);
      if (gap > 0 && gap < smallest) smallest = gap;
    }
  }
  return Number.isFinite(smallest) ? smallest : undefined;
}
