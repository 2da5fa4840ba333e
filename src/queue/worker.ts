import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { Job } from 'bullmq';
import { messageOf } from '../errors.js';
import { limits } from '../limits.js';
import { checkInteger, checkOptions } from '../options.js';
import { failedReply, type Reply } from '../run/messages.js';
import { packageFile, packageVersion, userFile } from '../run/owners.js';
import { threads } from '../run/pool.js';
import type { Transport } from '../run/remote.js';
import { importUserFile, moduleFile } from '../run/user-modules.js';
import { connect, QUEUE, within } from './connection.js';
import { encodeReply, fromJob, replyKey, type JobData } from './jobs.js';
import { announce, withdraw } from './presence.js';

export interface ServeOptions {
  /** Threads, each working on one job. Default: one a core. */
  workers?: number;
  /** Users' files that jobs may use, besides the built-in models. A job must match their content. */
  modules?: readonly string[];
  /** Stops it, once the jobs in hand are done. */
  signal?: AbortSignal;
  /** Receives its log. */
  onNote?: (note: string) => void;
}

/** A dead worker's jobs go to another after about this long. Work never blocks the thread that renews them. */
const JOB_LOCK_MILLISECONDS = 5000;
const HEARTBEAT_MILLISECONDS = 1000;
/** A job that has lost this many workers is taken to be killing them. */
const MOST_LOSSES = 5;
const REPLY_SECONDS = 3600;

/** Works on a queue's jobs until the signal fires. */
export async function serveQueue(url: string, options: ServeOptions = {}): Promise<void> {
  checkOptions('serveQueue', options, ['workers', 'modules', 'signal', 'onNote']);
  const { workers = Math.min(availableParallelism(), limits.workers) } = options;
  const { signal = new AbortController().signal, onNote = () => undefined } = options;
  const concurrency = checkInteger('workers', workers, { min: 1, max: limits.workers });
  const modules = await modulesByDigest(options.modules ?? []);
  const { bullmq, redis, address, failure } = await connect(url);
  const pool = threads(concurrency, packageFile('dist/worker.js'));

  const work = async ({ id = '', data }: Job<JobData>): Promise<void> => {
    const reply = await replyTo(data, modules, pool);
    if (reply.status === 'failed') onNote(`A job failed: ${reply.message}`);
    await redis.set(replyKey(id), encodeReply(reply), 'EX', REPLY_SECONDS);
  };
  const worker = new bullmq.Worker(QUEUE, work, {
    connection: redis,
    concurrency,
    lockDuration: JOB_LOCK_MILLISECONDS,
    stalledInterval: HEARTBEAT_MILLISECONDS,
    maxStalledCount: MOST_LOSSES,
  });
  let lastError = '';
  worker.on('error', (error) => {
    // An outage repeats its error at every retry.
    if (messageOf(error) !== lastError) onNote(`${failure(error).message} Trying again.`);
    lastError = messageOf(error);
  });

  const presence = { id: randomUUID(), threads: concurrency };
  const beat = async (): Promise<void> => {
    if (redis.status === 'ready') await announce(redis, presence).catch(() => undefined);
  };
  const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS);
  await beat();
  onNote(`breakwise ${packageVersion()} is serving ${address} with ${concurrency} thread(s).`);

  if (!signal.aborted) await once(signal, 'abort');
  const connected = redis.status === 'ready';
  await (connected ? worker.close() : ignoringDelay(worker.close(true)));
  clearInterval(heartbeat);
  await ignoringDelay(withdraw(redis, presence));
  await pool.close();
  redis.disconnect();
}

async function modulesByDigest(paths: readonly string[]): Promise<Map<string, string>> {
  const modules = new Map<string, string>();
  for (const path of paths) {
    await importUserFile(path);
    const file = moduleFile(path);
    modules.set(userFile(file).digest, pathToFileURL(file).href);
  }
  return modules;
}

async function replyTo(
  job: JobData,
  modules: ReadonlyMap<string, string>,
  pool: Transport,
): Promise<Reply> {
  try {
    return await pool.send(fromJob(job, modules));
  } catch (error) {
    return failedReply(error);
  }
}

function ignoringDelay(work: Promise<void>): Promise<void> {
  return within(HEARTBEAT_MILLISECONDS, work).catch(() => undefined);
}
