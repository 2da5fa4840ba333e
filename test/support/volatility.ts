import { Random, toSeries } from 'breakwise';

/** A small market with leverage and jumps: realized measures, returns and a persistent `vix`. */
export function marketColumns(rows, seed = 1) {
  const random = new Random(seed);
  const columns = { rv: [], ret: [], bv: [], rsp: [], rsn: [], rq: [], vix: [] };
  for (let t = 0, level = 0, shock = 0, vix = 0; t < rows; t++) {
    vix = 0.9 * vix + random.normal();
    level = 0.85 * level - 0.2 * shock + 0.03 * vix + 0.3 * random.normal();
    shock = random.normal();
    const rv = 1e-4 * Math.exp(level + 0.3 * random.normal());
    const downside = 0.2 + 0.6 * random.uniform();
    const row = {
      rv,
      ret: shock * Math.sqrt(rv),
      bv: rv * (0.6 + 0.6 * random.uniform()),
      rsp: rv * (1 - downside),
      rsn: rv * downside,
      rq: rv * rv * (1 + random.exponential()),
      vix: 20 + vix,
    };
    for (const name in row) columns[name].push(row[name]);
  }
  return columns;
}

export function day(t) {
  return new Date(Date.UTC(2020, 0, 1 + t)).toISOString().slice(0, 10);
}

export function seriesOf({ rv, ret, ...columns }, transform = { log: true }) {
  const dates = rv.map((_, t) => day(t));
  return toSeries(rv, { name: 'rv', dates, returns: ret, columns, ...transform });
}

export const market = (rows, seed) => seriesOf(marketColumns(rows, seed));

export function marketCsv(rows, seed) {
  const columns = marketColumns(rows, seed);
  const lines = columns.rv.map((_, t) => [day(t), ...Object.values(columns).map((c) => c[t])]);
  return [['date', ...Object.keys(columns)], ...lines].join('\n');
}
