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
export function parameterCount([p, q]: Order): number {
  return p + q + 3;
}

/** Two rows for each parameter. */
export function fewestRows(order: Order): number {
  return 2 * parameterCount(order);
}

const fitOrder = defineTask('breakwise/models', 'arfimaOrder', (grid: Grid) => {
  return (job: Job) => fitCandidate(grid, job);
});

/** Every order up to `maxOrder` that the rows allow, fitted in this thread. */
export function fitGrid(grid: Grid): Candidate[] {
  const done: Candidate[] = [];
  for (const wave of waves(grid)) {
    done.push(...wave.map((order) => fitCandidate(grid, jobFor(order, done))));
  }
  return done;
}

/** The same result as `fitGrid`, from the workers. */
export function fitGridOnWorkers(grid: Grid, options: RunOptions): Promise<Candidate[]> {
  const total = waves(grid).flat().length;
  return withExecutor(options, grid.maxOrder + 1, async (executor) => {
    const run = executor.open(fitOrder, grid, options);
    const done: Candidate[] = [];
    for (const wave of waves(grid)) {
      done.push(...(await Promise.all(wave.map((order) => run(jobFor(order, done))))));
      options.onProgress?.({ phase: 'orders', done: done.length, total });
    }
    return done;
  });
}

/** The orders grouped by p + q, so that each can start from the two that it nests. */
function waves({ values, maxOrder }: Grid): Order[][] {
  const lags = Array.from({ length: maxOrder + 1 }, (_, lag) => lag);
  const orders = lags.flatMap((p) => lags.map((q): Order => [p, q]));
  return Array.from({ length: 2 * maxOrder + 1 }, (_, total) => {
    return orders.filter(
      (order) => order[0] + order[1] === total && fewestRows(order) <= values.length,
    );
  });
}

function jobFor(order: Order, done: readonly Candidate[]): Job {
  const below = done.filter(({ order: [p, q] }) => {
    return p <= order[0] && q <= order[1] && p + q + 1 === order[0] + order[1];
  });
  return {
    order,
    nested: below.map((lower) => embed(lower.solution.chosen.minima[0].point, lower.order, order)),
  };
}

function fitCandidate({ values, mode }: Grid, { order, nested }: Job): Candidate {
  const likelihood = new ProfileLikelihood(values, order);
  const solution = solve(likelihood, mode, (range) => findModes(likelihood, range, nested));
  const logLikelihood = likelihood.logLikelihood(solution.chosen.minima[0].value);
  const bic = parameterCount(order) * Math.log(values.length) - 2 * logLikelihood;
  return { order, solution, logLikelihood, bic };
}
