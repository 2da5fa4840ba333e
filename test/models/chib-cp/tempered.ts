import { Random } from 'breakwise';
import { average, sum, variance } from 'breakwise/numerics';
import { expect } from 'vitest';

/**
 * Checks a kernel on prior × (likelihood of `rows` rows)^exponent against importance sampling from
 * the prior. The chains start from weighted prior draws, so they need not mix, only stay on target.
 */
export function expectTemperedTarget(posterior, kernel, rows, exponent) {
  const random = new Random(1);
  const context = { rows, exponent, adapting: false };
  const features = ({ breaks, levels }) => [
    breaks[0] <= 2,
    breaks.at(-1) === rows - 1,
    ...Array.from(levels, (level) => level > 0.6),
    ...Array.from(levels, (level) => Math.abs(level) > 2),
  ];
  const shifts = Array.from({ length: 6000 }, () => {
    const position = posterior.drawPrior(random, rows);
    const weight = Math.exp(exponent * posterior.logLikelihood(position, rows));
    const before = features(position);
    const memory = kernel.init(position, random, context);
    for (let i = 0; i < 3; i++) kernel.step(position, memory, random, context);
    return features(position).map((after, j) => weight * (after - before[j]));
  });
  shifts[0].forEach((_, j) => {
    const values = shifts.map((row) => row[j]);
    expect(sum(values.map(Math.abs)), `feature ${j} never moved`).toBeGreaterThan(0);
    const error = Math.sqrt(variance(values) / values.length);
    expect(Math.abs(average(values)), `feature ${j}`).toBeLessThan(4.2 * error);
  });
}
