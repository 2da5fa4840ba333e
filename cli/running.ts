import { InputError, interruptible, queueExecutor, type RunOptions } from 'breakwise';
import type { Flags } from './flags/shared.js';
import { progressBar } from './output/progress.js';
import { EXIT, note } from './output/streams.js';

/** Calls `body` with the workers that the flags ask for, a progress bar, and Ctrl-C as a signal. */
export async function running<Result>(
  { workers, queue }: Flags,
  body: (options: RunOptions) => Promise<Result>,
): Promise<Result> {
  if (queue !== undefined && workers !== undefined) {
    throw new InputError('With --queue the threads are those of the workers. Leave out --workers.');
  }
  const executor = queue === undefined ? undefined : await queueExecutor(queue);
  const bar = process.stderr.isTTY ? await progressBar() : undefined;
  try {
    return await stoppable((signal) => {
      return body({ workers, executor, signal, onProgress: bar?.update, onNote: note });
    });
  } finally {
    bar?.stop();
    await executor?.close();
  }
}

/** How long work has to wind down after an interrupt, before the process ends regardless. */
const LAST_MILLISECONDS = 900;

/** Calls `body` with Ctrl-C and SIGTERM as a signal. The process then ends within a second. */
export function stoppable<Result>(body: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  return interruptible((signal) => {
    signal.addEventListener('abort', () => {
      setTimeout(
        () => process.exit(process.exitCode ?? EXIT.interrupted),
        LAST_MILLISECONDS,
      ).unref();
    });
    return body(signal);
  });
}
