import type { Random } from '../numerics/index.js';

/** Which distribution a step must leave invariant: prior × (likelihood of `rows` rows)^exponent. */
export interface StepContext {
  /** How many rows of the likelihood count. No step may read a later one. */
  readonly rows: number;
  /** In [0, 1]. Below 1 under tempering. */
  readonly exponent: number;
  /** True in warm-up, the only time that a kernel may tune itself. */
  readonly adapting: boolean;
  /** How many steps a Markov chain has taken. A kernel may vary with it, if each step keeps the target. */
  readonly steps?: number;
}

/**
 * A Markov transition. A chain is its position, its memory and its generator, all plain data:
 * the driver copies them between threads and saves them, so a kernel keeps nothing else from one
 * step to the next. A position is valid under any exponent.
 */
export interface Kernel<Position, Memory = unknown> {
  /** What the kernel carries between steps, such as step sizes. */
  init(position: Position, random: Random, context: StepContext): Memory;
  /** Moves `position` in place, and returns the share of its proposals that were accepted. */
  step(position: Position, memory: Memory, random: Random, context: StepContext): number;
}
