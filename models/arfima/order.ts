import { defineTask, withExecutor, type RunOptions } from 'breakwise';
import { ProfileLikelihood } from './likelihood.js';
import { embed, type Order } from './process.js';
import { findModes } from './search.js';
import { solve, type ModeChoice, type Solution } from './solution.js';

/** One order of the grid, fitted. */
export interface Candidate {
  order: Order;
  solution: Solution;
  logLikelihood: number;
  bic: number;
}

/** The orders to compare on one series. */
export interface Grid {
  values: Float64Array;
  maxOrder: number;
  mode: ModeChoice;
}

interface Job {
  order: Order;
  /** The estimates of the orders just below, as points of this one. */
  nested: Float64Array[];
}

/** The mean, d, the AR and MA coefficients, and the variance. */
function parameterCount([p, q]: Order): number {
  return p + q + 3;
}

/** Two rows for each parameter. */
export function fewestRows(order: Order): number {
  return 2 * parameterCount(order);
}

const fitOrder = defineTask('breakwise/models', 'arfimaOrder', ({ values, mode }: Grid) => {
  return ({ order, nested }: Job): Candidate => {
    const likelihood = new ProfileLikelihood(values, order);
    const solution = solve(likelihood, mode, (range) => findModes(likelihood, range, nested));
    const logLikelihood = likelihood.logLikelihood(solution.chosen.minima[0].value);
    const bic = parameterCount(order) * Math.log(values.length) - 2 * logLikelihood;
    return { order, solution, logLikelihood, bic };
  };
});

/** Every order up to `maxOrder` that the rows allow. They go by p + q, so each starts from the two that it nests. */
export function fitGrid(grid: Grid, options: RunOptions): Promise<Candidate[]> {
  const lags = Array.from({ length: grid.maxOrder + 1 }, (_, lag) => lag);
  const orders = lags
    .flatMap((p) => lags.map((q): Order => [p, q]))
    .filter((order) => fewestRows(order) <= grid.values.length);
  return withExecutor(options, lags.length, async (executor) => {
    const run = executor.open(fitOrder, grid, options);
    const done: Candidate[] = [];
    for (let size = 0, below: Candidate[] = []; done.length < orders.length; size++) {
      const wave = orders
        .filter(([p, q]) => p + q === size)
        .map((order) => {
          const nested = below
            .filter(({ order: [p, q] }) => p <= order[0] && q <= order[1])
            .map((lower) => embed(lower.solution.chosen.minima[0].point, lower.order, order));
          return run({ order, nested });
        });
      done.push(...(below = await Promise.all(wave)));
      options.onProgress?.({ phase: 'orders', done: done.length, total: orders.length });
    }
    return done;
  });
}
