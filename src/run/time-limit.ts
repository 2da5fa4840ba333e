// Time limits. Samplers watch the clock and stop themselves. Whatever cannot is given up, by a signal.
import type { SampleOptions } from '../contracts/index.js';
import { TimeIsUp } from '../errors.js';
import { checkNumber } from '../options.js';
import { onAbort } from './abort.js';
import { deadlines } from './interrupts.js';

/** Work that is under way may run this far past the limit. */
const GRACE_SECONDS = 0.7;
/** Starting threads and loading a model take a while, so however short the limit, work has this long. */
const LEAST_SECONDS = 2;
const LONGEST_TIMER = 2 ** 31 - 1;

type Body<Result> = (signal: AbortSignal | undefined) => Promise<Result> | Result;

/**
 * Calls `body` with a signal that also fires after `seconds`, if they are given. Work that this stops
 * rejects with an error that `unlessLate` knows.
 * @plumbing
 */
export async function stoppedAfter<Result>(
  seconds: number | undefined,
  signal: AbortSignal | undefined,
  body: Body<Result>,
): Promise<Result> {
  if (seconds === undefined) return body(signal);
  const least = Math.min(seconds, secondsLeft(signal) ?? Infinity);
  const milliseconds = Math.min(LONGEST_TIMER, Math.max(0, 1000 * least));
  const controller = new AbortController();
  deadlines.set(controller.signal, performance.now() + milliseconds);
  const timer = setTimeout(() => controller.abort(new TimeIsUp()), milliseconds);
  const forget = onAbort(signal, () => controller.abort(signal?.reason));
  try {
    return await body(controller.signal);
  } finally {
    clearTimeout(timer);
    forget();
  }
}

/** How long it is until a time limit fires a signal, if one will. @plumbing */
export function secondsLeft(signal: AbortSignal | undefined): number | undefined {
  const deadline = signal && deadlines.get(signal);
  return deadline && (deadline - performance.now()) / 1000;
}

/** The result of some work, or `undefined` if a time limit stopped it. @plumbing */
export function unlessLate<Result>(work: Promise<Result>): Promise<Result | undefined> {
  return work.catch((error: unknown) => {
    if (error instanceof TimeIsUp) return undefined;
    throw error;
  });
}

/**
 * Calls `body` with a signal that also fires soon after `maxSeconds`, if that is given. If `body` has
 * nothing to show by then, the error says that `what` did not finish.
 * @plumbing
 */
export async function withinLimit<Result>(
  what: string,
  { maxSeconds, signal }: Pick<SampleOptions, 'maxSeconds' | 'signal'>,
  body: Body<Result>,
): Promise<Result> {
  if (maxSeconds === undefined) return body(signal);
  const seconds = checkNumber('maxSeconds', maxSeconds, { above: 0 }) + GRACE_SECONDS;
  return stoppedAfter(Math.max(LEAST_SECONDS, seconds), signal, body).catch((cause: unknown) => {
    if (!(cause instanceof TimeIsUp)) throw cause;
    throw new Error(`${what} did not finish within the time limit. Raise --max-seconds.`, {
      cause,
    });
  });
}
