import { BreakColumns, derive, pooled, variableOf } from 'breakwise';

export const drawsOf = (fit, name) => pooled(variableOf(fit.draws, name));

/** Each draw's number of breaks, or of one parameter's. */
export function breakCounts(fit, name?) {
  const columns = new BreakColumns(fit.breaks);
  const j = fit.breaks.parameters.indexOf(name);
  const count = (values, at) =>
    name ? columns.changesOf(values, at, j) : columns.breakCount(values, at);
  return pooled(derive(fit.draws, 'breaks', count));
}

/** Each draw's value of a parameter at a 1-based row. */
export function valuesAt(fit, name, row) {
  const columns = new BreakColumns(fit.breaks);
  const j = fit.breaks.parameters.indexOf(name);
  return pooled(
    derive(
      fit.draws,
      name,
      (values, at) => values[at + columns.level(columns.regimeAt(values, at, row), j)],
    ),
  );
}

/** A Poisson variate, by counting arrivals. */
export function poisson(rate, random) {
  let count = 0;
  for (let time = random.exponential(); time < rate; time += random.exponential()) count++;
  return count;
}
