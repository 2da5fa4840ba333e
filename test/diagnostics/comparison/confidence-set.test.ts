import { Random } from 'breakwise';
import { compareLosses, modelConfidenceSet } from 'breakwise/diagnostics';
import { average } from 'breakwise/numerics';
import { describe, expect, it } from 'vitest';

const tableOf = (losses) => ({ names: Object.keys(losses), columns: Object.values(losses) });
const noise = (random, mean, rows = 100) =>
  Array.from({ length: rows }, () => mean + random.normal());
const pValues = ({ models }) => Object.fromEntries(models.map((m) => [m.model, m.pValue]));

/** The procedure as published: rows are resampled, and every step starts afresh. */
function plainPValues({ names, columns }, { statistic, resamples, blockLength, seed }) {
  const random = new Random(seed);
  const n = columns[0].length;
  const means = columns.map(average);
  const resampled = Array.from({ length: resamples }, () => {
    const rows = [];
    while (rows.length < n) {
      const start = random.integer(n);
      for (let k = 0; k < blockLength && rows.length < n; k++) rows.push((start + k) % n);
    }
    return columns.map((column) => average(rows.map((t) => column[t])));
  });
  const found = {};
  let left = [...names.keys()];
  for (let pValue = 0; left.length > 1;) {
    const contrasts = left.flatMap((i) => {
      const rivals = statistic === 'max' ? [left] : left.filter((j) => j !== i).map((j) => [j]);
      return rivals.map((others) => {
        const of = (values) => values[i] - average(others.map((j) => values[j]));
        const noises = resampled.map((values) => of(values) - of(means));
        const error = Math.sqrt(average(noises.map((x) => x * x)));
        return { i, t: of(means) / error, draws: noises.map((x) => x / error) };
      });
    });
    const worst = contrasts.reduce((a, b) => (b.t > a.t ? b : a));
    pValue = Math.max(
      pValue,
      average(resampled.map((_, b) => +contrasts.some((c) => c.draws[b] >= worst.t))),
    );
    found[names[worst.i]] = expect.closeTo(pValue, 9);
    left = left.filter((i) => i !== worst.i);
  }
  return { ...found, [names[left[0]]]: 1 };
}

describe.each(['range', 'max'])('the %s statistic', (statistic) => {
  const random = new Random(2);
  const [a, b, c, bad] = [0, 0.1, 0.25, 1].map((mean) => noise(random, mean));
  const setOf = (losses) => modelConfidenceSet(tableOf(losses), { statistic, resamples: 500 });

  it('equals the plain procedure', () => {
    const set = setOf({ a, b, c, bad });
    expect(pValues(set)).toEqual(plainPValues(tableOf({ a, b, c, bad }), set));
    expect(set.included).toContain('a');
    expect(set.included).not.toContain('bad');
  });

  it('keeps equally good models as often as its level says', () => {
    const whole = Array.from({ length: 300 }, (_, seed) => {
      const losses = {
        a: noise(random, 0, 200),
        b: noise(random, 0, 200),
        c: noise(random, 0, 200),
      };
      return +(
        modelConfidenceSet(tableOf(losses), { statistic, seed, resamples: 200 }).included.length ===
        3
      );
    });
    expect(Math.abs(average(whole) - 0.9)).toBeLessThan(3 * Math.sqrt(0.09 / 300));
  });

  it('treats identical losses as one model', () => {
    expect(pValues(setOf({ a, twin: a }))).toEqual({ a: 1, twin: 1 });
    expect(pValues(setOf({ zero: [0, 0, 0], nil: [0, 0, 0] }))).toEqual({ zero: 1, nil: 1 });
    const without = pValues(setOf({ a, b, c }));
    expect(pValues(setOf({ a, b, c, twin: c }))).toEqual({ ...without, twin: without.c });
  });

  it('drops a model that is always worse by a constant', () => {
    expect(pValues(setOf({ worse: a.map((x) => x + 0.01), a }))).toEqual({ worse: 0, a: 1 });
    expect(setOf({ one: [1, 1, 1, 1], two: [2, 2, 2, 2], three: [3, 3, 3, 3] }).included).toEqual([
      'one',
    ]);
  });

  it('does not depend on the scale of the losses', () => {
    const tiny = (losses) => losses.map((x) => x * 1e-20);
    expect(pValues(setOf({ a: tiny(a), b: tiny(b), c: tiny(c) }))).toEqual(
      pValues(setOf({ a, b, c })),
    );
  });
});

it('compares with a benchmark, and warns of few rows', () => {
  const result = compareLosses(tableOf({ a: [1, 2, 3], b: [3, 4, 5], c: [3, 2, 1] }), {
    benchmark: 'b',
  });
  expect(result.models.map(({ ratio, rank }) => [ratio, rank])).toEqual([
    [0.5, 1],
    [1, 3],
    [0.5, 1],
  ]);
  expect(result.dieboldMariano.map((test) => test.model + test.against)).toEqual([
    'ab',
    'cb',
    'ca',
  ]);
  expect(result.warnings).toEqual([expect.stringMatching(/3 rows are few/)]);
});

it.each([
  [{ a: [1], b: [2] }, {}, /single row/],
  [{ a: [1, 2] }, {}, /2 to 500 models/],
  [{ a: [1, 2], b: [1, NaN] }, {}, /Loss 2 of "b"/],
  [{ a: [1, 2], b: [1, 2, 3] }, {}, /same periods/],
  [{ a: [1, 2], b: [2, 1] }, { blockLength: 2 }, /block length/],
  [{ a: [1, 2], b: [2, 1] }, { alpha: 10 }, /alpha/],
])('refuses bad input %#', (losses, options, message) => {
  expect(() => modelConfidenceSet(tableOf(losses), options)).toThrow(message);
});
