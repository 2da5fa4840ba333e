import { setMaxListeners } from 'node:events';

/** Calls `listener` when a signal fires, or at once if it has. The result undoes this. */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  // Every request in flight listens, and that is no leak.
  if (signal) setMaxListeners(0, signal);
  signal?.addEventListener('abort', listener, { once: true });
  return () => signal?.removeEventListener('abort', listener);
}
