import { BreakColumns, derive, pooled, variableOf } from 'breakwise';
import { diagnose } from 'breakwise/diagnostics';
import { average } from 'breakwise/numerics';
import { expect } from 'vitest';

/** A quantity's posterior mean, with its Monte Carlo error. */
export function estimate(quantity) {
  return { mean: average(pooled(quantity)), error: diagnose([quantity])[0].mcseMean ?? 0 };
}

/** Within four Monte Carlo errors of an exact value, which is itself known to `precision`. */
export function expectMean(quantity, exact, precision = 0) {
  const { mean, error } = estimate(quantity);
  expect(Math.abs(mean - exact), `${quantity.name}: ${mean}`).toBeLessThanOrEqual(
    4 * error + precision,
  );
}

/** Two runs' means, within four errors of their difference. Rare events get `slack`. */
export function expectSameMean(first, second, slack = 0) {
  const [a, b] = [estimate(first), estimate(second)];
  const gap = Math.abs(a.mean - b.mean);
  expect(gap, `${first.name}: ${a.mean}, ${b.mean}`).toBeLessThanOrEqual(
    4 * Math.hypot(a.error, b.error) + slack,
  );
}

/** Whether a parameter has this many regimes, draw by draw. */
export function hasRegimes(fit, name, regimes) {
  const columns = new BreakColumns(fit.breaks);
  const j = fit.breaks.parameters.indexOf(name);
  const label = `${name} has ${regimes} regimes`;
  return derive(
    fit.draws,
    label,
    (values, at) => +(columns.changesOf(values, at, j) === regimes - 1),
  );
}

export const lastLevel = (fit, name) => variableOf(fit.draws, `${name}[${fit.breaks.slots + 1}]`);
