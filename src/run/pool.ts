import type { Piscina } from 'piscina';
import { messageOf, WorkerError } from '../errors.js';
import { limits } from '../limits.js';
import { checkInteger } from '../options.js';
import type { Executor } from './executor.js';
import type { Reply, Request } from './messages.js';
import { packageFile } from './owners.js';
import { remoteExecutor, type Transport } from './remote.js';

/** A pool of threads that many runs can share. It starts on first use; close it when done. */
export function workerPool(workers: number): Executor {
  checkInteger('workers', workers, { min: 1, max: limits.workers });
  return remoteExecutor(threads(workers, packageFile('dist/worker.js')));
}

export function threads(workers: number, filename: string): Transport {
  let starting: Promise<Piscina<Request, Reply>> | undefined;
  let closed = false;

  async function start(): Promise<Piscina<Request, Reply>> {
    const { Piscina } = await import('piscina');
    const pool = new Piscina<Request, Reply>({
      filename,
      minThreads: workers,
      maxThreads: workers,
      // Workers need none of the parent's loaders, and flags such as --input-type stop them.
      execArgv: [],
      recordTiming: false,
    });
    // A worker that fails while idle is replaced. One that fails at work rejects its request.
    pool.on('error', () => undefined);
    return pool;
  }

  return {
    workers,
    async send(request, signal) {
      if (closed) throw new WorkerError('The worker pool is closed.');
      const pool = await (starting ??= start());
      try {
        return await pool.run(request, { signal: signal && AbortSignal.any([signal]) });
      } catch (error) {
        throw new WorkerError(
          `A worker thread stopped or could not start (${messageOf(error)}). ` +
            'Run with 0 workers to see the cause in this thread.',
          { cause: error },
        );
      }
    },
    async close() {
      closed = true;
      await (await starting)?.destroy();
    },
  };
}
