import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Queue, QueueEvents } from 'bullmq';
import type { Executor } from '../contracts/index.js';
import { CancelledError, throwIfCancelled, WorkerError } from '../errors.js';
import { checkNumber, checkOptions } from '../options.js';
import { onAbort, remoteExecutor, type Reply, type Request, type Transport } from '../run/index.js';
import { decode } from '../store/index.js';
import {
  briefly,
  checkWritable,
  connect,
  QUEUE,
  QueueError,
  remedyFor,
  within,
} from './connection.js';
import type { Connection } from './connection.js';
import { replyKey, toJob, type JobData } from './jobs.js';
import { countThreads } from './presence.js';

/** The options of `queueExecutor`. */
export interface QueueOptions {
  /** How long Redis or all workers may be gone during a run. Default: 10. */
  patienceSeconds?: number;
}

/** A job that has been sent. */
interface Pending {
  resolve(reply: Reply): void;
  reject(error: Error): void;
  /** Whether Redis has it. */
  added: boolean;
}

const FIRST_WORKER_MILLISECONDS = 3000;
const WATCH_MILLISECONDS = 1000;
const LOST =
  'A job was lost. Redis restarted or evicted it, or the job killed its workers: see their logs.';

/** An executor whose work is done by `breakwise worker` processes on any machines. Close it when done. */
export async function queueExecutor(url: string, options: QueueOptions = {}): Promise<Executor> {
  checkOptions('queueExecutor', options, ['patienceSeconds']);
  const patience = checkNumber('patienceSeconds', options.patienceSeconds ?? 10, { above: 0 });
  const transport = new QueueTransport(await connect(url), 1000 * patience);
  await transport.start();
  return remoteExecutor(transport);
}

class QueueTransport implements Transport {
  workers = 1;
  private readonly queue: Queue<JobData>;
  private readonly events: QueueEvents;
  private readonly pending = new Map<string, Pending>();
  private readonly stopping = new AbortController();
  /** Once set, every request fails with it. */
  private fault: Error | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly patience: number,
  ) {
    const { bullmq, redis } = connection;
    this.queue = new bullmq.Queue(QUEUE, { connection: redis });
    this.events = new bullmq.QueueEvents(QUEUE, { connection: redis });
    // Lost connections are retried, and `watch` reports one that stays lost.
    const onError = (error: unknown): void => {
      if (remedyFor(error)) this.fail(error);
    };
    this.queue.on('error', onError);
    this.events.on('error', onError);
    this.events.on('completed', ({ jobId }) => void this.collect(jobId).catch(onError));
  }

  async start(): Promise<void> {
    try {
      await within(this.patience, this.events.waitUntilReady());
      await this.findWorkers(Math.min(FIRST_WORKER_MILLISECONDS, this.patience));
    } catch (error) {
      this.fail(error);
      await this.close();
      throw this.fault;
    }
    this.watch().catch((error: unknown) => this.fail(error));
  }

  async send(request: Request, signal?: AbortSignal): Promise<Reply> {
    throwIfCancelled(signal);
    if (this.fault) throw this.fault;
    const jobId = randomUUID();
    const data = toJob(request);
    const forget = onAbort(signal, () => this.abandon(jobId, new CancelledError()));
    try {
      return await new Promise<Reply>((resolve, reject) => {
        const job = { resolve, reject, added: false };
        this.pending.set(jobId, job);
        this.queue
          .add(request.task, data, { jobId, removeOnComplete: true, removeOnFail: true })
          .then(() => (job.added = true))
          .catch((error: unknown) => this.fail(error));
      });
    } finally {
      this.pending.delete(jobId);
      forget();
    }
  }

  async close(): Promise<void> {
    this.fail(new QueueError('The queue is closed.'));
    this.stopping.abort();
    await briefly(this.events.close());
    await briefly(this.queue.close());
    this.connection.disconnect();
  }

  /** Takes a job's reply. A job that ran twice has the same reply twice, and the first counts. */
  private async collect(jobId: string): Promise<void> {
    if (!this.pending.has(jobId)) return;
    const { redis } = this.connection;
    const bytes = await redis.getBuffer(replyKey(jobId));
    if (!bytes) await checkWritable(redis);
    const job = this.pending.get(jobId);
    if (bytes) job?.resolve(decode(bytes) as Reply);
    else job?.reject(new WorkerError(LOST));
    await redis.del(replyKey(jobId));
  }

  /** Notices what no event tells: no worker, no Redis, or a job that is no longer in the queue. */
  private async watch(): Promise<void> {
    for (;;) {
      await setTimeout(WATCH_MILLISECONDS, undefined, { signal: this.stopping.signal });
      if (this.pending.size === 0) continue;
      await this.findWorkers(this.patience);
      // A full Redis keeps its jobs, but no worker can take or finish one.
      await within(this.patience, checkWritable(this.connection.redis));
      const added = [...this.pending].filter(([, job]) => job.added);
      const checks = added.map(async ([jobId]) => {
        if ((await this.queue.getJobState(jobId)) === 'unknown') await this.collect(jobId);
      });
      await within(this.patience, Promise.all(checks));
    }
  }

  private async findWorkers(milliseconds: number): Promise<void> {
    const { redis, address } = this.connection;
    const deadline = performance.now() + milliseconds;
    do {
      const threads = await within(this.patience, countThreads(redis));
      this.workers = threads || this.workers;
      if (threads > 0) return;
      await setTimeout(WATCH_MILLISECONDS / 4, undefined, { signal: this.stopping.signal });
    } while (performance.now() < deadline);
    await within(this.patience, checkWritable(redis));
    throw new QueueError(
      `The queue at ${address} has no worker. Start one with: breakwise worker --queue ${address}`,
    );
  }

  private fail(error: unknown): void {
    this.fault ??= error instanceof QueueError ? error : this.connection.failure(error);
    for (const jobId of this.pending.keys()) this.abandon(jobId, this.fault);
  }

  /** Gives up on a job. One that a worker has begun runs on, and its reply expires. */
  private abandon(jobId: string, error: Error): void {
    this.pending.get(jobId)?.reject(error);
    this.pending.delete(jobId);
    this.queue.remove(jobId).catch(() => undefined);
  }
}
