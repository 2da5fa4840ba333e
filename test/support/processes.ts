import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { fromRoot } from './cli.js';

/** Starts a process that is killed after the test. `ended` gives its code and its output. */
export function start(command, args) {
  const child = spawn(command, args.map(String), { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (text) => (output[stream] += text));
  }
  const ended = once(child, 'close').then(([code, signal]) => ({
    code: code ?? signal,
    ...output,
  }));
  const kill = (signal = 'SIGKILL') => (child.kill(signal), ended);
  onTestFinished(async () => void (await kill()));
  return { output, ended, kill };
}

export const startCli = (args) => start(process.execPath, [fromRoot('dist/cli.js'), ...args]);

/** Waits until a condition holds. */
export async function until(condition) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${condition}`);
    await setTimeout(25);
  }
}

/** A loopback port that was ours a moment ago, and is now closed. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
