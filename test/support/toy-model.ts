// A normal mean with unit variance and a flat prior, whose posterior is N(mean of y, 1 / n).
import { portable, sample } from 'breakwise';

/** `slowness` is milliseconds a step; `fault` goes off at the tenth step. */
export const toyModel = portable(import.meta.url, 'toyModel', ({ slowness = 0, fault } = {}) => {
  const model = {
    name: 'toy',
    samplers: ['walk'],
    bind: ({ values }) => posteriorOf(values, slowness, fault),
    fit: (series, options) => sample(model, series, options),
  };
  return model;
});

function posteriorOf(values, slowness, fault) {
  const logLikelihood = ({ mu }) => -0.5 * values.reduce((sum, y) => sum + (y - mu[0]) ** 2, 0);
  const kernel = {
    init: () => ({ scale: 1, steps: 0 }),
    step(position, memory, random, { adapting }) {
      if (slowness) pause(slowness);
      if (++memory.steps === 10 && fault) return goWrong(fault, position);
      const mu = Float64Array.of(position.mu[0] + memory.scale * random.normal());
      const accepted = -random.exponential() < logLikelihood({ mu }) - logLikelihood(position);
      if (accepted) position.mu = mu;
      if (adapting) memory.scale *= accepted ? 1.05 : 0.96;
      return Number(accepted);
    },
  };
  return {
    rows: values.length,
    lags: 0,
    variables: ['logLikelihood', 'mu'],
    sampler: () => ({ kernel, warmup: 100, draws: 100 }),
    start: (random) => ({ mu: Float64Array.of(random.normal()) }),
    logLikelihood,
    record: (position, _rows, draw) => draw.set([logLikelihood(position), position.mu[0]]),
  };
}

function pause(milliseconds) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function goWrong(fault, position) {
  if (fault === 'throw') throw new RangeError('the kernel broke');
  if (fault === 'stall') pause(60_000);
  if (fault === 'exit') process.exit(7);
  position.mu[0] = NaN;
  return 0;
}

export const toyData = [0.3, 1.1, 2.4, 0.9, 1.7, 0.2, 1.5, 1.5];

/** A stopping rule that is content at its nth judgement. */
export function afterChecks(checks) {
  return () => {
    const converged = --checks <= 0;
    return { converged, shortfall: 2, problems: converged ? [] : ['too soon'] };
  };
}
