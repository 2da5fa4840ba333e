import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { breakChances } from '../../../diagnostics/summary/chances.js';
import { COLOURS, LINES } from '../../../diagnostics/report/charts/chart.js';
import { rankShares } from '../../../diagnostics/report/charts/draws.js';
import { thinBand, thinLine } from '../../../diagnostics/report/charts/thinning.js';
import { dateTicks, wholeTimeline } from '../../../diagnostics/report/charts/time-axis.js';
import { breakFit, days, shifted } from './results.js';

describe('thinning', () => {
  const lists = fc.array(fc.integer({ min: -9, max: 9 }), {
    minLength: 1,
    maxLength: 300,
    size: 'max',
  });

  it('keeps the ends and the extremes of a line, in order, within its budget', () => {
    const holds = (values, most) => {
      const points = thinLine(values, (i) => i, most);
      const [xs, ys] = [0, 1].map((j) => points.map((point) => point[j]));
      expect(points.length).toBeLessThanOrEqual(2 * most + 2);
      expect(xs).toEqual(xs.toSorted((a, b) => a - b));
      expect(ys).toEqual(xs.map((x) => values[x]));
      expect([xs[0], xs.at(-1)]).toEqual([0, values.length - 1]);
      expect(ys).toEqual(expect.arrayContaining([Math.min(...values), Math.max(...values)]));
    };
    fc.assert(fc.property(lists, fc.integer({ min: 1, max: 50 }), holds), { seed: 1 });
  });

  it('never narrows a band', () => {
    const band = thinBand([0, -5, 0, 0, 0, 0], [1, 1, 1, 1, 7, 1], (i) => i, 2);
    expect(band).toEqual([
      [0, -5, 1],
      [5, 0, 7],
    ]);
  });
});

describe('rank histograms', () => {
  const sharesOf = (chains, bins) =>
    rankShares({ name: 'x', chains: chains.map((c) => Float64Array.from(c)) }, bins);

  it('count ranks', () => {
    expect(
      sharesOf(
        [
          [1, 2, 3, 7],
          [4, 5, 6, 8],
        ],
        2,
      ),
    ).toEqual([
      [0.75, 0.25],
      [0.25, 0.75],
    ]);
  });

  it('are flat for chains that agree on a count', () => {
    const shares = sharesOf(
      [
        [3, 3, 3, 4],
        [3, 4, 3, 3],
      ],
      5,
    ).flat();
    for (const share of shares) expect(share).toBeCloseTo(0.2, 12);
  });
});

describe('the chance of a break in a stretch', () => {
  it('is the share of draws that break there', () => {
    // A fifth of the draws break on each of rows 99 to 103.
    const fit = breakFit();
    const { any, parameters } = breakChances(fit, (row) => Math.floor((row - 1) / 50));
    expect([...any]).toEqual([0, 0.4, 0.6, 0]);
    expect(parameters.map(({ probability }) => [...probability])).toEqual([[...any], [0, 0, 0, 0]]);
  });

  it('counts a draw once, however often it breaks there', () => {
    const draw = Float64Array.of(0, 3, 4, 0, 1, 2, 1, 1);
    const breaks = { parameters: ['x'], slots: 2 };
    const fit = { series: shifted(10), breaks, draws: { variables: [...draw], chains: [draw] } };
    expect([...breakChances(fit, (row) => +(row > 5)).any]).toEqual([1, 0]);
  });
});

describe('the time axis', () => {
  const ticksOf = (dates, width) => [...dateTicks(wholeTimeline({ dates, values: dates }), width)];

  it('marks where round years begin, or months or days in a short series', () => {
    expect(ticksOf(days(6000), 350)).toEqual([
      [1828, '2005'],
      [3654, '2010'],
      [5480, '2015'],
    ]);
    expect(ticksOf(days(330), 350)).toEqual([
      [92, '2000-04'],
      [183, '2000-07'],
      [275, '2000-10'],
    ]);
    expect(ticksOf(days(9), 960)[0]).toEqual([2, '2000-01-02']);
  });

  it('takes any labels', () => {
    expect(ticksOf(['a', 'b', 'c'], 350)).toEqual([
      [1, 'a'],
      [2, 'b'],
      [3, 'c'],
    ]);
  });
});

describe('colours', () => {
  // Viénot, Brettel and Mollon's projections of linear RGB for dichromats.
  const SIGHTS = {
    protanopia: [
      [0.1124, 0.8876, 0],
      [0.1124, 0.8876, 0],
      [0.004, -0.004, 1],
    ],
    deuteranopia: [
      [0.2928, 0.7072, 0],
      [0.2928, 0.7072, 0],
      [-0.0223, 0.0223, 1],
    ],
  };
  const seen = (hex, sight) => {
    const linear = [1, 3, 5].map((at) => (parseInt(hex.slice(at, at + 2), 16) / 255) ** 2.2);
    const mixed = sight.map((row) =>
      row.reduce((total, weight, j) => total + weight * linear[j], 0),
    );
    return mixed.map((channel) => 255 * Math.max(0, channel) ** (1 / 2.2));
  };
  const distance = (a, b, sight) =>
    Math.hypot(...seen(a, sight).map((channel, j) => channel - seen(b, sight)[j]));

  it.each(Object.entries(SIGHTS))('that share a plot stay apart under %s', (_, sight) => {
    const lines = LINES.map(({ colour }) => colour);
    for (const group of [lines, [COLOURS.blue, COLOURS.orange, COLOURS.paleBlue]]) {
      const pairs = group.flatMap((a, i) => group.slice(0, i).map((b) => distance(a, b, sight)));
      expect(Math.min(...pairs)).toBeGreaterThan(80);
    }
    // The measure does condemn a red and a green that are known to be confused.
    expect(distance('#d62728', '#2c7a2c', sight)).toBeLessThan(80);
  });

  it('are never all that tells two lines apart', () => {
    expect(new Set(LINES.map(({ dash }) => dash)).size).toBe(LINES.length);
  });
});
