// Ctrl-C and SIGTERM. A handler runs only when this thread is idle, so long synchronous work goes
// through `blocking`, where both still stop it at once.
import { setImmediate } from 'node:timers/promises';
import { createContext, runInContext, type Context } from 'node:vm';
import { CancelledError, throwIfCancelled, TimeIsUp } from '../errors.js';

/** The handlers of the `interruptible` calls that are under way. */
const handlers = new Set<NodeJS.SignalsListener>();
/** Runs that will save their state on SIGTERM, and so must live to see it. */
let holders = 0;
/** When a signal will fire, by `performance.now()`. No timer can fire it during synchronous work. */
export const deadlines = new WeakMap<AbortSignal, number>();
let context: Context | undefined;

/**
 * Calls `body` with a signal that Ctrl-C or SIGTERM fires, with that signal's name as its reason.
 * A second one ends the process at once, as does SIGTERM during a computation in this thread that
 * has no state to save.
 * @plumbing
 */
export async function interruptible<Result>(
  body: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const forget = (): void => {
    handlers.delete(handler);
    process.off('SIGINT', handler).off('SIGTERM', handler);
  };
  const handler: NodeJS.SignalsListener = (name) => {
    forget();
    controller.abort(name);
  };
  handlers.add(handler);
  process.on('SIGINT', handler).on('SIGTERM', handler);
  try {
    return await body(controller.signal);
  } finally {
    forget();
  }
}

/** Lets SIGTERM wait for work in this thread to pause. The result undoes this. */
export function holdTermination(): () => void {
  holders++;
  return () => void holders--;
}

/** The work that last took its turn. */
let turn: Promise<unknown> = Promise.resolve();

/** Runs synchronous work that may be long. Signals and timers get their turn before each piece. @plumbing */
export function blocking<Result>(
  signal: AbortSignal | undefined,
  work: () => Result,
): Promise<Awaited<Result>> {
  // Signals are polled for between two immediates, but not always before the first.
  const started = turn.then(async () => {
    await setImmediate();
    await setImmediate();
    throwIfCancelled(signal);
    const deadline = signal && deadlines.get(signal);
    const timeout = deadline && Math.ceil(deadline - performance.now());
    if (timeout !== undefined && timeout <= 0) throw new TimeIsUp();
    return { result: handlers.size > 0 || timeout ? breakable(work, timeout) : work() };
  });
  turn = started.catch(() => undefined);
  return started.then(({ result }) => result as Awaited<Result>);
}

function breakable<Result>(work: () => Result, timeout?: number): Result {
  const lifted = holders > 0 ? [] : [...handlers];
  for (const handler of lifted) process.off('SIGTERM', handler);
  try {
    context = Object.assign(context ?? createContext(), { work });
    return runInContext('work()', context, {
      breakOnSigint: handlers.size > 0,
      timeout,
      displayErrors: false,
    });
  } catch (error) {
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw new TimeIsUp();
    if (code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    handlers.forEach((stop) => stop('SIGINT'));
    throw new CancelledError();
  } finally {
    for (const handler of lifted) if (handlers.has(handler)) process.on('SIGTERM', handler);
  }
}
