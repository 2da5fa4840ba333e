import { serveQueue } from 'breakwise';
import { note } from '../output/streams.js';
import { interruptible } from '../running.js';

interface WorkerFlags {
  queue: string;
  module?: string[];
  workers?: number;
}

export function run({ queue, module: modules, workers }: WorkerFlags): Promise<void> {
  return interruptible((signal) => serveQueue(queue, { modules, workers, signal, onNote: note }));
}
