import { InputError, type Kernel, type Random, type StepContext } from 'breakwise';

/** A sweep: each kernel in turn, with its own memory. Its acceptance is the mean of theirs. */
export function gibbs<Position>(...kernels: Kernel<Position>[]): Kernel<Position, unknown[]> {
  if (kernels.length === 0 || kernels.some((kernel) => typeof kernel?.step !== 'function')) {
    throw new InputError('gibbs takes one or more kernels. Wrap a function in conditional().');
  }
  return {
    init: (position, random, context) => {
      return kernels.map((kernel) => kernel.init(position, random, context));
    },
    step(position, memories, random, context) {
      let accepted = 0;
      for (let i = 0; i < kernels.length; i++) {
        accepted += kernels[i].step(position, memories[i], random, context);
      }
      return accepted / kernels.length;
    },
  };
}

/**
 * A kernel from a function that redraws part of a position, in place, from its full conditional.
 * That is the conditional given the first `context.rows` rows, with the likelihood raised to
 * `context.exponent`.
 */
export function conditional<Position>(
  draw: (position: Position, random: Random, context: StepContext) => void,
): Kernel<Position, null> {
  if (typeof draw !== 'function') {
    throw new InputError('conditional takes a function of (position, random, context).');
  }
  return {
    init: () => null,
    step(position, _, random, context) {
      draw(position, random, context);
      return 1;
    },
  };
}
