// A worker imports users' modules for what they define. If one of them also starts a run, that
// run must not start again on the worker, which would import the module, and so on for ever.
import { AsyncLocalStorage } from 'node:async_hooks';
import { NotPortableError } from '../errors.js';

let serving = false;
const importing = new AsyncLocalStorage<() => void>();

/** Marks this thread as a worker. */
export function startServing(): void {
  serving = true;
}

export function isServing(): boolean {
  return serving;
}

/** Evaluates a user's module. On a worker, that fails if the module waits on a run of its own. */
export function guardImport<Exports>(file: string, load: () => Promise<Exports>): Promise<Exports> {
  if (!serving) return load();
  return new Promise((resolve, reject) => {
    const refuse = (): void => {
      const remedy = 'Keep the model in that module, and start the run from another.';
      reject(new NotPortableError(`${file} starts a run when it is imported. ${remedy}`));
    };
    importing.run(refuse, load).then(resolve, reject);
  });
}

/** Never returns to a module that a worker imported, so that nothing after its run happens twice. */
export async function haltIfImported(): Promise<void> {
  const refuse = importing.getStore();
  if (refuse) await new Promise(() => refuse());
}
