import { queueExecutor } from 'breakwise';
import { describe, expect, it } from 'vitest';
import { parseQueueUrl } from '../../../src/queue/connection.js';
import { fromJob, toJob } from '../../../src/queue/jobs.js';
import { freePort } from '../../support/processes.js';

const requestFor = (model, from = 'breakwise') => {
  return { from, task: 'advanceChain', key: 'k', context: { packed: { model } }, input: [1] };
};
const builtIn = (...args) => ({ $from: 'breakwise/models', name: 'sparseChangePoint', args });
const mine = { $from: 'file:///client/models/mine.ts', digest: 'abc', name: 'default' };

describe('a job', () => {
  it('carries a built-in model unchanged', () => {
    const request = requestFor(builtIn({ maxBreaks: 2 }));
    expect(fromJob(toJob(request), new Map())).toEqual(request);
  });

  it("carries no path, and gets the worker's own module of the same content", () => {
    const job = toJob(requestFor(builtIn({ change: mine })));
    expect(Buffer.from(job.parcel, 'base64').toString()).not.toContain('/client');
    const own = 'file:///worker/copy.ts';
    expect(fromJob(job, new Map([['abc', own]]))).toEqual(
      requestFor(builtIn({ change: { ...mine, $from: own } })),
    );
  });

  it.each([
    ['a module', requestFor(builtIn({ change: mine }))],
    ['a package', requestFor({ $from: 'some-plugin', name: 'model', args: [] })],
    ['a task', requestFor(builtIn(), import.meta.url)],
  ])('is refused for %s that the worker was not given', (_, request) => {
    expect(() => fromJob(toJob(request), new Map())).toThrow('A worker does not have this module');
  });

  it('is refused from another version', () => {
    const job = { ...toJob(requestFor(builtIn())), version: '0.0.1' };
    expect(() => fromJob(job, new Map())).toThrow('refused a job from 0.0.1');
  });
});

describe("a queue's address", () => {
  it('is read into options, and shown without credentials', () => {
    expect(parseQueueUrl('rediss://me:p%40ss@[::1]:7000/2')).toEqual({
      address: 'rediss://[::1]:7000/2',
      options: { host: '::1', port: 7000, db: 2, username: 'me', password: 'p@ss', tls: {} },
    });
  });

  it.each(['secret', 'http://:secret@h', 'redis://:se/cret@h', 'redis://h?password=secret'])(
    'is refused without being quoted: %s',
    (url) => expect(() => parseQueueUrl(url)).toThrow(/^Write the queue as (?!.*cret)/),
  );

  it('is reported when nothing listens there', async () => {
    const address = `127.0.0.1:${await freePort()}`;
    await expect(queueExecutor(`redis://:secret@${address}`)).rejects.toThrow(
      `Cannot use Redis at redis://${address} (connect ECONNREFUSED ${address}).`,
    );
  });
});
