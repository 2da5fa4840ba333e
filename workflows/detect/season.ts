import { timingOf, type Series } from 'breakwise';
import { seasonTest } from 'breakwise/diagnostics';
import { average, chiSquareTail } from 'breakwise/numerics';
import type { Sketch } from './sketch.js';

export interface Season {
  period: number;
  /** On each row. */
  effects: Float64Array;
}

type Sketcher = (values: Float64Array) => Sketch;

/** The periods that go with a step of time. Rows without dates are often quarters, days or months. */
const CALENDAR: Record<string, number[] | undefined> = {
  ...{ row: [4, 7, 12], quarter: [4], month: [12], week: [52], day: [7], 'working day': [5] },
  ...{ hour: [24], '30 minutes': [48], '2 months': [6], '6 months': [2] },
};
/** The evidence asked of a calendar's period; of one that was searched for; and of a lead worth sketching. */
const P_VALUES = { calendar: 1e-3, searched: 1e-5, lead: 1e-2 };
/** A season must take at least this off −2 log L for each row. A weaker one cannot pass for breaks. */
const LEAST_GAIN = 0.05;
const FEWEST_CYCLES = 2.5;

/** The season, if any, whose removal improves the sketch by most, and by more than chance would. */
export function findSeason(series: Series, sketchOf: Sketcher): Season | undefined {
  const { values } = series;
  const n = values.length;
  const plain = sketchOf(values);
  const calendar = CALENDAR[timingOf(series).step] ?? [];
  // Breaks hide a season in the values, and a sketch may cut a long season into regimes.
  const test = seasonTest({ series, n });
  const leads = [values, plain.residuals]
    .map((each) => test(each))
    .flatMap(({ period, pValue }) => (pValue < P_VALUES.lead ? [period] : []))
    // A few cycles leave the period in doubt.
    .flatMap((period) =>
      period > 12 && n < 6 * period ? [period - 1, period, period + 1] : [period],
    );
  const found = [...new Set([...calendar, ...leads])].flatMap((period) => {
    const effects = n >= FEWEST_CYCLES * period && effectsOf(series, period, sketchOf);
    if (!effects) return [];
    const { criterion } = sketchOf(values.map((value, t) => value - effects[t]));
    // The effects' own degrees of freedom flatter a short series.
    const gain = (plain.criterion - criterion) * (1 - (period / 2 + 2) / n);
    const isCalendar = calendar.includes(period);
    const level = isCalendar ? P_VALUES.calendar : P_VALUES.searched;
    if (!(gain > LEAST_GAIN * n && chiSquareTail(gain, period - 1) < level)) return [];
    return [{ period, effects, worth: gain - (isCalendar ? 1 : 3) * period }];
  });
  return found.sort((a, b) => b.worth - a.worth).at(0);
}

/**
 * From the mean change at each place in the season, which trends and steps hardly move, and then from
 * what a sketch of the rest leaves. Nothing, if some place has under two rows.
 */
function effectsOf(series: Series, period: number, sketchOf: Sketcher): Float64Array | undefined {
  const { values } = series;
  const { phase } = timingOf(series);
  const places = Int32Array.from(values, (_, t) => phase(t, period));
  const meansOf = (each: (t: number) => number, first = 0): Float64Array => {
    const [sums, counts] = [new Float64Array(period), new Float64Array(period)];
    for (let t = first; t < values.length; t++) {
      sums[places[t]] += each(t);
      counts[places[t]]++;
    }
    const means = sums.map((sum, place) => (counts[place] > 1 ? sum / counts[place] : NaN));
    const centre = average(means);
    return means.map((mean) => mean - centre);
  };
  const rough = meansOf((t) => values[t] - values[t - 1], 1);
  for (let place = 1; place < period; place++) rough[place] += rough[place - 1];
  if (rough.some(Number.isNaN)) return undefined;
  const { residuals } = sketchOf(values.map((value, t) => value - rough[places[t]]));
  const effects = meansOf((t) => rough[places[t]] + residuals[t]);
  return values.map((_, t) => effects[places[t]]);
}
