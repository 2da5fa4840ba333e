// Models, means and priors hold closures, which cannot cross to another thread. Each therefore
// remembers the call that made it, and a worker makes that call again.
import { InputError } from '../errors.js';
import { importOwner } from './owners.js';

/** A call to a `portable` factory, as plain data. */
export interface Recipe {
  $from: string;
  name: string;
  args: unknown[];
}

/** A value holds code that no worker can find. The message says what to change. */
export class NotPortableError extends Error {
  override name = 'NotPortableError';
}

const factories = new Map<string, (...args: never[]) => object>();
const recipes = new WeakMap<object, Recipe>();

/**
 * Wraps a factory so that workers can rebuild what it returns. `from` is the module whose import
 * defines the factory: an entry point of this package, or a plug-in's own `import.meta.url`.
 */
export function portable<Make extends (...args: never[]) => object>(
  from: string,
  name: string,
  make: Make,
): Make {
  const factory = (...args: never[]): object => {
    const made = make(...args);
    try {
      recipes.set(made, { $from: from, name, args: args.map(pack) });
    } catch (error) {
      if (!(error instanceof NotPortableError)) throw error;
    }
    return made;
  };
  factories.set(`${from} ${name}`, factory);
  return factory as Make;
}

/** A copy of `value` with recipes in place of what factories made. */
export function pack(value: unknown): unknown {
  if (typeof value === 'function') {
    throw new NotPortableError('The model holds a function that workers cannot load.');
  }
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  const recipe = recipes.get(value);
  if (recipe) return recipe;
  if (Array.isArray(value)) return value.map(pack);
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value))) {
    throw new NotPortableError(
      `The model holds a ${value.constructor.name}, which is not plain data.`,
    );
  }
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, pack(field)]));
}

/** The inverse of `pack`. It imports the modules that the recipes name. */
export async function unpack(value: unknown): Promise<unknown> {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) {
    return value.some((item) => typeof item === 'object') ? Promise.all(value.map(unpack)) : value;
  }
  if (isRecipe(value)) return cook(value);
  const fields = Object.entries(value).map(async ([key, field]) => [key, await unpack(field)]);
  return Object.fromEntries(await Promise.all(fields));
}

function isRecipe(value: object): value is Recipe {
  return '$from' in value && typeof value.$from === 'string';
}

async function cook({ $from, name, args }: Recipe): Promise<object> {
  if (!factories.has(`${$from} ${name}`)) await importOwner($from);
  const factory = factories.get(`${$from} ${name}`);
  if (!factory) throw new InputError(`${$from} defines no "${name}".`);
  return factory(...((await unpack(args)) as never[]));
}
