import { randomUUID } from 'node:crypto';
import type { Executor, RunOptions, Task } from '../contracts/index.js';
import { throwIfCancelled, WorkerError, NotPortableError } from '../errors.js';
import { inline } from './inline.js';
import { errorFrom, packContext } from './messages.js';
import type { PackedContext, Reply, Request } from './messages.js';

/** Carries a request to some worker and brings back its reply. */
export interface Transport {
  readonly workers: number;
  send(request: Request, signal?: AbortSignal): Promise<Reply>;
  close(): Promise<void>;
}

/** Where notes go if the caller takes none. */
export const warnProcess = (note: string): void => process.emitWarning(note);

/** An executor over a transport. What workers cannot load runs in this thread, with a note. */
export function remoteExecutor(transport: Transport): Executor {
  const noted = new Set<string>();
  return {
    get workers() {
      return transport.workers;
    },
    close: () => transport.close(),
    open<Context, Input, Output>(
      task: Task<Context, Input, Output>,
      context: Context,
      options: RunOptions = {},
    ) {
      const { signal, onNote = warnProcess } = options;
      const key = randomUUID();
      let packing: Promise<PackedContext> | undefined;
      let sent = 0;
      let locally: ((input: Input) => Promise<Output>) | undefined;

      const remotely = async (input: Input): Promise<Output> => {
        const packed = await (packing ??= packContext(context));
        const request = { from: task.from, task: task.name, key, input };
        const first = sent++ < transport.workers ? { ...request, context: packed } : request;
        let reply = await transport.send(first, signal);
        if (reply.status === 'needs-context') {
          reply = await transport.send({ ...request, context: packed }, signal);
        }
        if (reply.status === 'done') return reply.output as Output;
        throw reply.status === 'failed'
          ? errorFrom(reply)
          : new WorkerError('A worker lost its job.');
      };

      return async (input: Input) => {
        throwIfCancelled(signal);
        try {
          if (!locally) return await remotely(input);
        } catch (error) {
          throwIfCancelled(signal);
          if (!(error instanceof NotPortableError)) throw error;
          if (!noted.has(error.message)) onNote(`Running in one thread. ${error.message}`);
          noted.add(error.message);
          locally ??= inline().open(task, context, options);
        }
        return locally(input);
      };
    },
  };
}
