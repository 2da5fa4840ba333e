/** Bad usage or input. The message names the cause and the remedy; the command line exits with 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A worker exited, could not start or could not be reached. */
export class WorkerError extends Error {
  override name = 'WorkerError';
}

/** A value holds code that no worker can find. The message says what to change. */
export class NotPortableError extends Error {
  override name = 'NotPortableError';
}

/** The run's `AbortSignal` fired. */
export class CancelledError extends Error {
  override name = 'CancelledError';

  constructor(message = 'The run was cancelled.') {
    super(message);
  }
}

/** A time limit fired the signal. */
export class TimeIsUp extends CancelledError {}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted)
    throw signal.reason instanceof TimeIsUp ? signal.reason : new CancelledError();
}

/** What `compute` returns, or `undefined` if it throws. */
export function attempt<Value>(compute: () => Value): Value | undefined {
  try {
    return compute();
  } catch {
    return undefined;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
