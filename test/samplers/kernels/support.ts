import { Random } from 'breakwise';
import { average, variance } from 'breakwise/numerics';
import { expect } from 'vitest';

/** Warms a kernel up, and then returns what `observe` sees after each step. */
export function runKernel(
  kernel,
  position,
  observe,
  { steps, warmup = 300, seed = 1, rows = 1, exponent = 1 },
) {
  const random = new Random(seed);
  let memory = kernel.init(position, random, { rows, exponent, adapting: true });
  for (let i = 0; i < warmup; i++)
    kernel.step(position, memory, random, { rows, exponent, adapting: true });
  // The driver copies a chain between threads.
  [position, memory] = structuredClone([position, memory]);
  return Array.from({ length: steps }, () => {
    kernel.step(position, memory, random, { rows, exponent, adapting: false });
    return observe(position);
  });
}

/** The mean of a chain and its standard error, from the means of 30 batches. */
export function estimate(chain) {
  const values = Float64Array.from(chain);
  const size = Math.floor(values.length / 30);
  const means = Array.from({ length: 30 }, (_, i) =>
    average(values.subarray(i * size, (i + 1) * size)),
  );
  return { mean: average(values), error: Math.sqrt(variance(means) / 30) };
}

/**
 * Within four standard errors, and `slack` for a reference that is itself rough. The error must be
 * below `precision`, so that a chain cannot pass by mixing badly.
 */
export function expectMean(chain, exact, precision, slack = 0) {
  const { mean, error } = estimate(chain);
  expect(error).toBeLessThan(precision);
  expect(Math.abs(mean - exact), `${mean} against ${exact}`).toBeLessThanOrEqual(4 * error + slack);
}
