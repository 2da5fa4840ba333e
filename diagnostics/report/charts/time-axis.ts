import type { ScaleOptions } from '@observablehq/plot';
import type { Series } from 'breakwise';
import { label, round } from '../wording.js';
import { CHARACTER } from './chart.js';

/** The 1-based rows that a chart spans, with their dates if they have any. */
export interface Timeline {
  first: number;
  last: number;
  dateOf?: (row: number) => string;
}

export function wholeTimeline({ dates, values }: Series): Timeline {
  return { first: 1, last: values.length, dateOf: dates && ((row) => dates[row - 1]) };
}

/** The lengths of an ISO date's year, month and day. */
const [YEAR, MONTH, DAY] = [4, 7, 10];
const MONTH_STEPS = [1, 2, 3, 6, 12];
const LONGEST_LABEL = 19;

/** Rows are evenly spaced, as the models see them, so any labels will do and gaps leave no holes. */
export function timeAxis(timeline: Timeline, width: number): ScaleOptions {
  const { first, last, dateOf } = timeline;
  const byRow = wholeTicks(first, last, width);
  if (!dateOf) return { ...byRow, label: 'row' };
  const labels = dateTicks({ first, last, dateOf }, width);
  return { ...byRow, ticks: [...labels.keys()], tickFormat: (row: number) => labels.get(row) };
}

/** An axis of whole numbers, with no label so near its end as to be cut off. */
export function wholeTicks(first: number, last: number, width: number): ScaleOptions {
  const span = Math.max(1, last - first);
  const labelWidth = CHARACTER * round(last).length;
  const rowsPerPixel = span / (width - 60);
  const step = roundStep((labelWidth + 32) * rowsPerPixel);
  const end = last - Math.max(0, labelWidth / 2 - 10) * rowsPerPixel;
  const ticks: number[] = [];
  for (let tick = step * Math.ceil(first / step); tick <= end; tick += step) ticks.push(tick);
  return { domain: [first, first + span], ticks, tickFormat: round };
}

/** Labels by row: where years begin, or months or days if there are too few years. */
export function dateTicks(timeline: Required<Timeline>, width: number): Map<number, string> {
  const { first, last, dateOf } = timeline;
  const isIso = [first, last].every((row) => /^\d{4}(-|$)/.test(dateOf(row)));
  let [unit, rows] = [0, [] as number[]];
  for (unit of [...(isIso ? [YEAR, MONTH, DAY] : []), Infinity]) {
    rows = beginnings(timeline, unit);
    if (rows.length >= 3) break;
  }
  const text = (row: number): string => label(dateOf(row).slice(0, unit), LONGEST_LABEL);
  const half = (CHARACTER * text(last).length) / 2;
  const pixelsPerRow = (width - 60) / (last - first);
  const inside = rows.filter((row) => {
    return (last - row) * pixelsPerRow > half - 12 && (row - first) * pixelsPerRow > half - 44;
  });
  const least = (inside.length * (2 * half + 20)) / (width - 60);
  const step =
    (unit === MONTH && MONTH_STEPS.find((months) => months >= least)) || roundStep(least);
  const placeOf = (row: number, index: number): number => {
    if (unit === YEAR) return Number(text(row));
    return unit === MONTH ? Number(text(row).slice(-2)) - 1 : index;
  };
  const chosen = inside.filter((row, i) => placeOf(row, i) % step === 0);
  // Irregular dates can put two beginnings side by side.
  const labels = new Map<number, string>();
  let previous = -Infinity;
  for (const row of chosen.length > 1 ? chosen : inside) {
    if ((row - previous) * pixelsPerRow < 2 * half + 8) continue;
    labels.set(row, text(row));
    previous = row;
  }
  return labels;
}

/** The rows at which the first `length` characters of the date change. */
function beginnings({ first, last, dateOf }: Required<Timeline>, length: number): number[] {
  const rows = length === Infinity ? [first] : [];
  for (let row = first + 1; row <= last; row++) {
    if (dateOf(row).slice(0, length) !== dateOf(row - 1).slice(0, length)) rows.push(row);
  }
  return rows;
}

/** The first of 1, 2, 5, 10, 20, ... that reaches `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
