import { InputError } from '../errors.js';
import { importOwner } from './owners.js';

/**
 * Work that any executor can run. Its context (a model and a series, say) is sent to a worker and
 * prepared there once; each input and output is plain data. An output must depend on the context
 * and the input alone, because any worker may get any input, even twice.
 */
export interface Task<Context, Input, Output> {
  /** The module whose import defines the task, as for `portable`. */
  readonly from: string;
  readonly name: string;
  prepare(context: Context): (input: Input) => Output | Promise<Output>;
}

type AnyTask = Task<unknown, unknown, unknown>;

const tasks = new Map<string, AnyTask>();

export function defineTask<Context, Input, Output>(
  from: string,
  name: string,
  prepare: Task<Context, Input, Output>['prepare'],
): Task<Context, Input, Output> {
  const task = { from, name, prepare };
  tasks.set(`${from} ${name}`, task as AnyTask);
  return task;
}

export async function findTask(from: string, name: string): Promise<AnyTask> {
  if (!tasks.has(`${from} ${name}`)) await importOwner(from);
  const task = tasks.get(`${from} ${name}`);
  if (!task) throw new InputError(`${from} defines no task "${name}".`);
  return task;
}
