import { unescape } from 'node:querystring';
import type { Redis } from 'ioredis';
import { InputError, messageOf, WorkerError } from '../errors.js';

/** The queue cannot be reached, or has no worker. No further job would fare better. */
export class QueueError extends WorkerError {
  override name = 'QueueError';
}

export interface Connection {
  redis: Redis;
  bullmq: typeof import('bullmq');
  /** The queue's URL without its credentials, which is all of it that may be shown. */
  address: string;
  /** An error in words that hold no password. It has no `cause`, since that might. */
  failure(error: unknown): QueueError;
}

export const QUEUE = 'breakwise';
const CONNECT_MILLISECONDS = 3000;
const RETRY_MILLISECONDS = 500;

/** Connects once, or fails within seconds. A connection that is lost later is retried. */
export async function connect(url: string): Promise<Connection> {
  const { address, options } = parseQueueUrl(url);
  const bullmq = await importPeer<typeof import('bullmq')>('bullmq');
  const { Redis } = await importPeer<typeof import('ioredis')>('ioredis');
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
  });
  const failure = (error: unknown): QueueError => {
    const reason = messageOf(error) || String((error as NodeJS.ErrnoException).code);
    const shown = options.password ? reason.replaceAll(options.password, '***') : reason;
    return new QueueError(
      `Cannot use Redis at ${address} (${shown}). Check that it runs, its address and its password.`,
    );
  };
  try {
    // The first error says why; the failed connect() says only that it failed.
    const refused = new Promise((_, reject) => redis.on('error', reject));
    await within(CONNECT_MILLISECONDS, Promise.race([refused, redis.connect()]));
  } catch (error) {
    redis.disconnect();
    throw failure(error);
  }
  return { redis, bullmq, address, failure };
}

async function importPeer<Module>(name: string): Promise<Module> {
  try {
    return (await import(name)) as Module;
  } catch (error) {
    const remedy = 'Run: npm install bullmq ioredis';
    throw new InputError(`A queue needs the package ${name}. ${remedy}`, { cause: error });
  }
}

export function parseQueueUrl(text: string) {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const address = url && `${url.protocol}//${url.host}${url.pathname}${url.search}${url.hash}`;
  if (!url || !address || !/^rediss?:\/\/[^/?#]+(\/\d*)?$/.test(address)) {
    // The text is not quoted, because a password may be anywhere in it.
    throw new InputError(
      'Write the queue as redis://[[USER]:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS. ' +
        'Percent-encode any punctuation in the password.',
    );
  }
  const options = {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: unescape(url.username) || undefined,
    password: unescape(url.password) || process.env.BREAKWISE_QUEUE_PASSWORD,
    tls: url.protocol === 'rediss:' ? {} : undefined,
  };
  return { address, options };
}

/** Rejects if `work` takes too long. Commands wait for ever on a Redis that is down or frozen. */
export async function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const error = new Error(`no answer in ${milliseconds / 1000} seconds`);
    timer = setTimeout(reject, milliseconds, error);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
