import { InputError, queueExecutor, type RunOptions } from 'breakwise';
import type { RunningFlags } from './flags/running.js';
import { progressBar } from './output/progress.js';
import { note } from './output/streams.js';

/** Calls `body` with the workers that the flags ask for, a progress bar, and Ctrl-C as a signal. */
export async function running<Result>(
  { workers, queue }: RunningFlags,
  body: (options: RunOptions) => Promise<Result>,
): Promise<Result> {
  if (queue !== undefined && workers !== undefined) {
    throw new InputError('With --queue the threads are those of the workers. Leave out --workers.');
  }
  const executor = queue === undefined ? undefined : await queueExecutor(queue);
  const bar = await progressBar();
  try {
    return await interruptible((signal) => {
      return body({ workers, executor, signal, onProgress: bar.update, onNote: note });
    });
  } finally {
    bar.stop();
    await executor?.close();
  }
}

/** The first Ctrl-C fires the signal. A second ends the process at once. */
export async function interruptible<Result>(
  body: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    return await body(controller.signal);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
