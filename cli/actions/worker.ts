import { serveQueue } from 'breakwise';
import { EXIT, note } from '../output/streams.js';
import { stoppable } from '../running.js';

interface WorkerFlags {
  queue: string;
  module?: string[];
  workers?: number;
}

export function run({ queue, module: modules, workers }: WorkerFlags): Promise<void> {
  return stoppable((signal) => {
    // SIGTERM is how a service is asked to stop, and so no failure.
    signal.addEventListener('abort', () => {
      process.exitCode = signal.reason === 'SIGINT' ? EXIT.interrupted : 0;
    });
    return serveQueue(queue, { modules, workers, signal, onNote: note });
  });
}
