import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import type { Job } from 'bullmq';
import { messageOf } from '../errors.js';
import { limits } from '../limits.js';
import { checkInteger, checkOptions } from '../options.js';
import {
  defaultWorkers,
  failedReply,
  importUserFile,
  moduleFile,
  packageFile,
  packageVersion,
  threads,
  userFile,
  type Reply,
} from '../run/index.js';
import { briefly, connect, DENIED, QUEUE, remedyFor } from './connection.js';
import { encodeReply, fromJob, replyKey, type JobData } from './jobs.js';
import { announce, withdraw } from './presence.js';

/** The options of `serveQueue`. */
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

/** Works on a queue's jobs until the signal fires, or Redis denies it a permission. */
export async function serveQueue(url: string, options: ServeOptions = {}): Promise<void> {
  checkOptions('serveQueue', options, ['workers', 'modules', 'signal', 'onNote']);
  const { workers = defaultWorkers() } = options;
  const { signal = new AbortController().signal, onNote = () => undefined } = options;
  const concurrency = checkInteger('workers', workers, { min: 1, max: limits.workers });
  const modules = await modulesByDigest(options.modules ?? []);
  const { bullmq, redis, address, failure, disconnect } = await connect(url);
  const pool = threads(concurrency, packageFile('dist/worker.js'));

  let lastError = '';
  // A worker that may not take jobs must not stay, or its clients would wait for it.
  const denied = new AbortController();
  const report = (error: unknown): void => {
    if (DENIED.test(messageOf(error))) return denied.abort(failure(error));
    // An outage repeats its error at every retry.
    const gist = remedyFor(error) ?? messageOf(error);
    if (gist !== lastError) onNote(`${failure(error).message} Trying again.`);
    lastError = gist;
  };

  const answer = async (job: JobData): Promise<Reply> => pool.send(fromJob(job, modules));
  const work = async ({ id = '', data }: Job<JobData>): Promise<void> => {
    const reply = await answer(data).catch(failedReply);
    if (reply.status === 'failed') onNote(`A job failed: ${reply.message}`);
    const send = (what: Reply) => redis.set(replyKey(id), encodeReply(what), 'EX', REPLY_SECONDS);
    await send(reply).catch((error: unknown) => {
      report(error);
      // A Redis with no room for the reply may have room to say so.
      return send(failedReply(failure(error)));
    });
  };
  const worker = new bullmq.Worker(QUEUE, work, {
    connection: redis,
    concurrency,
    lockDuration: JOB_LOCK_MILLISECONDS,
    stalledInterval: HEARTBEAT_MILLISECONDS,
    maxStalledCount: MOST_LOSSES,
  });
  worker.on('error', report);

  const presence = { id: randomUUID(), threads: concurrency };
  const beat = async (): Promise<void> => {
    if (redis.status === 'ready') await announce(redis, presence).catch(report);
  };
  const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS);
  await beat();
  onNote(`breakwise ${packageVersion()} is serving ${address} with ${concurrency} thread(s).`);

  await Promise.race([signal, denied.signal].map((one) => one.aborted || once(one, 'abort')));
  const connected = redis.status === 'ready' && !denied.signal.aborted;
  await (connected ? worker.close() : briefly(worker.close(true)));
  clearInterval(heartbeat);
  await briefly(withdraw(redis, presence));
  await pool.close();
  disconnect();
  denied.signal.throwIfAborted();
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
