// Workers announce themselves in a sorted set, scored by when the announcement lapses. The clock
// is Redis's, so the machines' own need not agree.
import type { Redis } from 'ioredis';
import { QUEUE } from './connection.js';

const WORKERS = `${QUEUE}:workers`;
const LAPSE_SECONDS = 5;

export interface Presence {
  id: string;
  threads: number;
}

export async function announce(redis: Redis, presence: Presence): Promise<void> {
  const now = await seconds(redis);
  await redis.zremrangebyscore(WORKERS, 0, now - 1);
  await redis.zadd(WORKERS, now + LAPSE_SECONDS, JSON.stringify(presence));
}

export async function withdraw(redis: Redis, presence: Presence): Promise<void> {
  await redis.zrem(WORKERS, JSON.stringify(presence));
}

/** The threads of all live workers. */
export async function countThreads(redis: Redis): Promise<number> {
  const live = await redis.zrangebyscore(WORKERS, await seconds(redis), '+inf');
  return live.reduce((total, text) => total + (JSON.parse(text) as Presence).threads, 0);
}

async function seconds(redis: Redis): Promise<number> {
  return Number((await redis.time())[0]);
}
