// How many threads to start by default. Node 20 counts the machine's cores whatever a container's
// CPU quota, and later versions still do so for a quota below one core.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { attempt } from '../errors.js';
import { limits } from '../limits.js';

export function defaultWorkers(root = '/'): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota(root)), limits.workers);
}

/** The cores that Linux's control groups allow this process: the least over its group and those above. */
export function cpuQuota(root: string): number {
  const read = (...path: string[]): string =>
    attempt(() => readFileSync(posix.join(root, ...path), 'utf8')) ?? '';
  let least = Infinity;
  for (const line of read('proc/self/cgroup').split('\n')) {
    // Version 2 has one line, without controllers. Version 1 has a line and a folder for each set.
    const [, controllers, own] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (!own || (controllers && !controllers.split(',').includes('cpu'))) continue;
    const files = controllers ? ['cpu.cfs_quota_us', 'cpu.cfs_period_us'] : ['cpu.max'];
    // A container may see its own group at the top, under a path that only the host has.
    for (let group = posix.normalize(own); ; group = posix.dirname(group)) {
      const words = files.map((file) => read('sys/fs/cgroup', controllers, group, file));
      const [quota, period] = words.join(' ').split(/\s+/).map(Number);
      // No quota is written "max" or -1.
      if (quota > 0 && period > 0) least = Math.min(least, quota / period);
      if (group === '/') break;
    }
  }
  return least;
}
