import type { RunOptions } from 'breakwise';
import type { RunningFlags } from './flags/running.js';
import { progressBar } from './output/progress.js';
import { note } from './output/streams.js';

/** Calls `body` with the workers that the flags ask for, a progress bar, and Ctrl-C as a signal. */
export async function running<Result>(
  flags: RunningFlags,
  body: (options: RunOptions) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const bar = await progressBar();
  try {
    const { signal } = controller;
    return await body({ workers: flags.workers, signal, onProgress: bar.update, onNote: note });
  } finally {
    bar.stop();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
