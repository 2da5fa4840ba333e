// The formulas as they are printed, with no care for speed.
import { expect } from 'vitest';

const total = (values) => values.reduce((a, b) => a + b, 0);

/** E|Z|^(2/i) for i = 2, 3, 4, from R: 2^(1/i) * gamma(1/i + 0.5) / gamma(0.5). */
const MU = { 2: 0.797884560802865, 3: 0.802380574875331, 4: 0.822178958662458 };

export function plainMeasures(prices) {
  const r = prices.slice(1).map((price, t) => Math.log(price) - Math.log(prices[t]));
  const n = r.length;
  const multipower = (i) => {
    const products = r
      .slice(i - 1)
      .map((_, t) => r.slice(t, t + i).reduce((p, x) => p * Math.abs(x) ** (2 / i), 1));
    return MU[i] ** -i * (n / (n - i + 1)) * total(products);
  };
  const squares = (values) => total(values.map((x) => x ** 2));
  return {
    n,
    rv: squares(r),
    bv: multipower(2),
    tv: multipower(3),
    qv: multipower(4),
    rsn: squares(r.filter((x) => x < 0)),
    rsp: squares(r.filter((x) => x > 0)),
    rq: (n / 3) * total(r.map((x) => x ** 4)),
    jump: Math.max(squares(r) - multipower(2), 0),
    ret: total(r),
  };
}

/** Previous-tick prices of one day's `{ second, price }`, on a grid that just covers them. */
export function plainSample(ticks, step, shift = 0) {
  const prices = [];
  let point = shift + step * Math.floor((ticks[0].second - shift) / step);
  for (; point - step < ticks.at(-1).second; point += step) {
    prices.push(ticks.findLast(({ second }) => second <= Math.max(point, ticks[0].second)).price);
  }
  return prices;
}

export function expectMeasures(day, expected) {
  for (const [key, value] of Object.entries(expected)) {
    const rounding = key === 'ret' ? 1e-12 : 1e-8 * (key === 'jump' ? expected.rv : value);
    expect(Math.abs(day[key] - value), `${key} on ${day.date}`).toBeLessThanOrEqual(rounding);
  }
}
