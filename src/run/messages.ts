// The protocol between an executor and its workers, whatever carries it.
import { InputError, messageOf, NotPortableError } from '../errors.js';
import { pack, unpack } from './portable.js';
import { probeContext, probesAgree } from './probe.js';
import { foreignRecipes } from './recipe.js';
import { findTask } from './task.js';

export interface Request {
  from: string;
  task: string;
  /** Names the context, which is sent only to a worker that lacks it. */
  key: string;
  context?: PackedContext;
  input: unknown;
}

export interface PackedContext {
  packed: unknown;
  /** How the context's models behave for the sender, if any of them is a user's. */
  probe?: number[];
}

export type Reply =
  | { status: 'done'; output: unknown }
  | { status: 'needs-context' }
  | { status: 'failed'; name: string; message: string; stack?: string };

type Run = (input: unknown) => unknown;

/** The most recently used contexts, oldest first. */
const prepared = new Map<string, Run>();
const CONTEXTS_KEPT = 8;

/** A worker's whole job. It never throws: an error comes back as a reply, with its name. */
export async function answer(request: Request): Promise<Reply> {
  try {
    const run = prepared.get(request.key) ?? (await prepare(request));
    if (!run) return { status: 'needs-context' };
    prepared.delete(request.key);
    prepared.set(request.key, run);
    for (const key of prepared.keys()) if (prepared.size > CONTEXTS_KEPT) prepared.delete(key);
    return { status: 'done', output: await run(request.input) };
  } catch (error) {
    return failedReply(error);
  }
}

export function failedReply(error: unknown): Reply {
  const { name, stack } = error instanceof Error ? error : new Error();
  return { status: 'failed', name, message: messageOf(error), stack };
}

async function prepare({ from, task, context }: Request): Promise<Run | undefined> {
  return context && (await findTask(from, task)).prepare(await unpackContext(context));
}

export async function packContext(context: unknown): Promise<PackedContext> {
  const packed = pack(context);
  if (foreignRecipes(packed).length === 0) return { packed };
  return { packed, probe: await probeContext(context, true) };
}

async function unpackContext({ packed, probe }: PackedContext): Promise<unknown> {
  const context = await unpack(packed);
  if (!probe || probesAgree(probe, await probeContext(context, true))) return context;
  throw new NotPortableError(
    'The model behaves differently when a worker imports its module. Make it depend on nothing ' +
      'that varies: no Math.random, no clock, and no variable that is changed after the import.',
  );
}

/** The error that a worker threw, rebuilt on this side. */
export function errorFrom({ name, message, stack }: Extract<Reply, { status: 'failed' }>): Error {
  if (name === 'InputError') return new InputError(message);
  if (name === 'NotPortableError') return new NotPortableError(message);
  return Object.assign(new Error(message), { name, stack });
}
