import { BreakColumns, breakVariables, Random, toSeries } from 'breakwise';
import { breakProbabilities, parameterPaths, recentBreaks, summarize } from 'breakwise/diagnostics';
import { average, quantileOfSorted, sorted } from 'breakwise/numerics';
import { describe, expect, test } from 'vitest';
import { day } from '../../support/volatility.js';

const ROWS = 1000;
const layout = { parameters: ['level', 'spread'], slots: 5 };
const columns = new BreakColumns(layout);

/** A fit whose draws have the breaks that `make` gives, as [row, parameter, jump]. */
function fitOf(make, count = 1000) {
  const random = new Random(1);
  const values = new Float64Array(count * columns.width);
  for (let at = 0; at < values.length; at += columns.width) {
    const breaks = make(random).sort((a, b) => a[0] - b[0]);
    const levels = [random.normal() / 10, 1];
    for (let slot = 0; slot <= layout.slots; slot++) {
      levels.forEach((level, j) => (values[at + columns.level(slot, j)] = level));
      if (slot === layout.slots) break;
      const [row, j, jump] = breaks[slot] ?? [ROWS + 1];
      values[at + columns.row(slot)] = row;
      if (j === undefined) continue;
      values[at + columns.changed(slot, j)] = 1;
      levels[j] += jump;
    }
  }
  const times = Array.from({ length: ROWS }, (_, t) => t);
  const series = toSeries(times, { dates: times.map(day) });
  const draws = { variables: breakVariables(layout), chains: [values] };
  return { kind: 'bayesian', series, n: ROWS, draws, breaks: layout, details: { n: 0, extra: 1 } };
}

const around = (row, sd, random) => Math.round(row + sd * random.normal());
const sometimes = (p, breaks, random) => (random.uniform() < p ? breaks : []);

describe('likely breaks', () => {
  test('keep their identity while other breaks come and go before them', () => {
    const summary = summarize(
      fitOf((random) => [
        ...sometimes(0.3, [[around(100, 10, random), 0, 1]], random),
        ...sometimes(0.7, [[around(400, 5, random), 1, 2]], random),
        [around(800, 20, random), 0, -3],
      ]),
    );
    const [first, second] = summary.breaks;
    expect(summary.breaks).toHaveLength(2);
    expect([first.row, first.date, first.changes.level]).toEqual([400, day(399), 0]);
    expect(first.probability).toBeCloseTo(0.7, 1);
    expect(first.sizes.spread).toMatchObject({ before: 1, after: 3 });
    expect(second.probability).toBe(1);
    expect(second.toRow - second.fromRow).toBeCloseTo(2 * 1.645 * 20, -1);
    expect(second.sizes.level.difference.mean).toBeCloseTo(-3, 10);
    expect(summary.parameters[1].regimes).toEqual([
      expect.closeTo(0.3, 1),
      first.probability,
      0,
      0,
      0,
      0,
    ]);
    expect(summary).toMatchObject({ n: ROWS, extra: 1 });
  });

  test('tell apart the two ends of a short regime whose dates overlap', () => {
    const { breaks } = summarize(
      fitOf((random) => {
        const start = around(500, 2, random);
        return [
          [start, 1, 9],
          [start + 1 + random.integer(3), 1, -9],
        ];
      }),
    );
    expect(
      breaks.map(({ probability, sizes }) => [probability, sizes.spread.difference.mean]),
    ).toEqual([
      [1, 9],
      [1, -9],
    ]);
  });

  test('count a sharp break and its long tail as one', () => {
    const { breaks } = summarize(
      fitOf((random) => [[random.uniform() < 0.6 ? 700 : 400 + random.integer(300), 0, 1]]),
    );
    expect(breaks.map(({ row, probability }) => [row, probability])).toEqual([[700, 1]]);
  });
});

test('paths and probabilities equal a count at every row', () => {
  const fit = fitOf(
    (random) => [
      [around(300, 50, random), 0, random.normal()],
      [around(950, 10, random), 1, 1],
    ],
    60,
  );
  const draws = Array.from({ length: 60 }, (_, i) =>
    fit.draws.chains[0].subarray(i * columns.width),
  );
  const { rows, parameters } = parameterPaths(fit);
  const { any, parameters: each } = breakProbabilities(fit);
  rows.forEach((row, i) => {
    const levels = sorted(
      draws.map((draw) => draw[columns.level(columns.regimeAt(draw, 0, row), 0)]),
    );
    expect(parameters[0].q05[i]).toBe(quantileOfSorted(levels, 0.05));
    expect(parameters[0].mean[i]).toBe(average(levels));
    expect(each[0].probability[i]).toBe(
      draws.filter((draw) => draw[columns.row(0)] === row).length / 60,
    );
  });
  expect(any.reduce((a, b) => a + b)).toBeCloseTo(2, 10);
  const late = draws.filter((draw) => draw[columns.row(1)] > 950).length / 60;
  expect(recentBreaks(fit, [50])).toEqual([
    { rows: 50, any: late, parameters: { level: 0, spread: late } },
  ]);
});
