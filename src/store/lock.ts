// One writer a folder. Each contender creates an empty file whose name says who it is, and then
// looks for others. Two may both withdraw, but two can never both stay; and since no name is used
// twice, clearing a dead process's file cannot remove a live one's.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { attempt, codeOf, InputError } from '../errors.js';
import { sha256 } from '../run/index.js';

export interface Lock {
  /** Throws if another process has judged this one dead and taken over. */
  check(): void;
  release(): void;
}

const LOCK_NAME = /^lock\.(?<machine>[0-9a-f]{8})\.(?<pid>\d+)\.(?<birth>\d+)\.[0-9a-f]{8}$/;
const ATTEMPTS = 4;
const TOUCH_MILLISECONDS = 5000;
/** A process on another machine cannot be seen, so its lock lapses when left untouched this long. */
const LAPSE_MILLISECONDS = 60_000;

export async function lockFolder(folder: string): Promise<Lock> {
  const name = `lock.${machine()}.${process.pid}.${birthOf(process.pid) ?? 0}.${randomUUID().slice(0, 8)}`;
  const path = join(folder, name);
  for (let tries = 1; ; tries++) {
    fs.writeFileSync(path, '', { flag: 'wx' });
    const rival = fs.readdirSync(folder).find((other) => other !== name && isHeld(folder, other));
    if (!rival) return hold(folder, path);
    fs.rmSync(path, { force: true });
    if (tries === ATTEMPTS) throw inUse(folder, rival);
    await setTimeout(50 * Math.random());
  }
}

function hold(folder: string, path: string): Lock {
  const touch = (): void => fs.utimes(path, new Date(), new Date(), () => undefined);
  const timer = setInterval(touch, TOUCH_MILLISECONDS).unref();
  return {
    check() {
      if (fs.existsSync(path)) return;
      throw new Error(`${folder} was removed or taken over by another process while in use.`);
    },
    release() {
      clearInterval(timer);
      fs.rmSync(path, { force: true });
    },
  };
}

/** Whether a file is the lock of a live process. A dead one's is removed. */
function isHeld(folder: string, name: string): boolean {
  const holder = LOCK_NAME.exec(name)?.groups;
  if (!holder) return false;
  const path = join(folder, name);
  const touched = fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? -Infinity;
  const held =
    holder.machine === machine()
      ? isAlive(Number(holder.pid), holder.birth)
      : Date.now() - touched < LAPSE_MILLISECONDS;
  if (!held) fs.rmSync(path, { force: true });
  return held;
}

function isAlive(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return false;
  }
  return (birthOf(pid) ?? birth) === birth;
}

/** On Linux, when a process began, which tells it from a later one with its number. */
function birthOf(pid: number): string | undefined {
  const stat = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? 'ended' : fields?.[19];
}

/** Containers may share a host's name without sharing its process numbers. */
function machine(): string {
  const namespace = attempt(() => fs.readlinkSync('/proc/self/ns/pid'));
  return sha256(`${hostname()} ${namespace}`).slice(0, 8);
}

function inUse(folder: string, lock: string): InputError {
  const holder = LOCK_NAME.exec(lock)?.groups;
  const where = holder?.machine === machine() ? '' : ' on another machine';
  const lapse = where && ' If it has died, its lock lapses within a minute.';
  return new InputError(
    `${folder} is in use by process ${holder?.pid}${where}. ` +
      `Wait for it to end, or choose another folder.${lapse}`,
  );
}
