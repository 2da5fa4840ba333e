import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
import type { Redis } from 'ioredis';
import { codeOf, InputError, messageOf, WorkerError } from '../errors.js';

/** The queue cannot be reached, or has no worker. No further job would fare better. */
export class QueueError extends WorkerError {
  override name = 'QueueError';
}

export type Connection = Awaited<ReturnType<typeof connect>>;

export const QUEUE = 'breakwise';
const CONNECT_MILLISECONDS = 3000;
const RETRY_MILLISECONDS = 500;

/** A missing permission, in a command or within a script. */
export const DENIED = /NOPERM|ACL failure|user executing the script can't/;

/** What a Redis that is up answers when it will not serve, and the remedy. */
const REFUSALS: [RegExp, string][] = [
  [DENIED, `Give its user the rules "~bull:${QUEUE}:* ~${QUEUE}:* +@all -@dangerous +info".`],
  [/\bOOM\b/, 'Its memory is full. Free some, or raise its maxmemory.'],
  [/READONLY|read only replica/, 'It is a replica. Give the address of its primary.'],
  [/MISCONF/, 'It cannot save to its disk, and so refuses to write. See its log.'],
  [/certificate/i, "Name its certificate's host, and a private authority in NODE_EXTRA_CA_CERTS."],
];

/** The remedy, if the error is a refusal. */
export function remedyFor(error: unknown): string | undefined {
  return REFUSALS.find(([pattern]) => pattern.test(messageOf(error)))?.[1];
}

/** Connects once, or fails within seconds. A connection that is lost later is retried. */
export async function connect(url: string) {
  // The address has no credentials, and is all of the URL that may be shown.
  const { address, options } = parseQueueUrl(url);
  const bullmq = await importPeer<typeof import('bullmq')>('bullmq');
  const { Redis } = await importPeer<typeof import('ioredis')>('ioredis');
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
  });
  // BullMQ cannot close a copy whose first commands failed, which would keep the process alive.
  const opened = [redis];
  const duplicate = redis.duplicate.bind(redis) as (override?: object) => Redis;
  redis.duplicate = ((override?: object) => {
    opened.push(duplicate(override));
    return opened.at(-1);
  }) as Redis['duplicate'];
  /** Drops this connection, and those that BullMQ has made from it. */
  const disconnect = (): void => opened.forEach((each) => each.disconnect());
  /** An error in words that hold no password. It has no `cause`, since that might. */
  const failure = (error: unknown): QueueError => {
    const text = messageOf(error) || String(codeOf(error));
    // An error within a script ends with the script's digest and line.
    const reason = text.replace(/\.? script: .*/, '');
    const shown = options.password ? reason.replaceAll(options.password, '***') : reason;
    const remedy = remedyFor(error) ?? 'Check that it runs, its address and its password.';
    return new QueueError(`Cannot use Redis at ${address} (${shown}). ${remedy}`);
  };
  try {
    // The first error says why; the failed connect() says only that it failed.
    const refused = new Promise((_, reject) => redis.on('error', reject));
    await within(CONNECT_MILLISECONDS, Promise.race([refused, redis.connect()]));
    await within(CONNECT_MILLISECONDS, checkWritable(redis));
  } catch (error) {
    disconnect();
    throw failure(error);
  }
  return { redis, bullmq, address, failure, disconnect };
}

/** Rejects if Redis refuses to write, which from afar looks like lost workers or jobs. */
export async function checkWritable(redis: Redis): Promise<void> {
  await redis.set(`${QUEUE}:probe`, '', 'EX', 1);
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
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // Hosted services route by the server name, which Node does not send unasked. It is never an IP.
  const tls = isIP(host) ? {} : { servername: host };
  const options = {
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: unescape(url.username) || undefined,
    password: unescape(url.password) || process.env.BREAKWISE_QUEUE_PASSWORD,
    tls: url.protocol === 'rediss:' ? tls : undefined,
  };
  return { address, options };
}

/** Waits a second at most for what only tidies up, and ignores its failure. */
export function briefly(work: Promise<unknown>): Promise<unknown> {
  return within(1000, work).catch(() => undefined);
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
