// Models, means and priors hold closures, which cannot cross to another thread. Each therefore
// remembers the call that made it, and a worker makes that call again. Where the call's arguments
// hold a user's own code, the worker imports the user's module instead.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { InputError, NotPortableError } from '../errors.js';
import { mapValues } from '../options.js';
import { evaluatingFile, isMainScript } from './origin.js';
import { importOwner, isFileOwner, userFile } from './owners.js';
import { foreignRecipes, isLeaf, isRecipe } from './recipe.js';
import type { CallRecipe, ExportRecipe, Recipe } from './recipe.js';

const factories = new Map<string, (...args: never[]) => object>();
/** How to rebuild each value, or why no worker can. */
const recipes = new WeakMap<object, Recipe | NotPortableError>();
/** For a value whose factory's defaults have changed: the call that makes it under the old ones. */
const releasedCalls = new WeakMap<object, () => object>();
/** How many factories are running. Only the outermost was called by a user. */
let depth = 0;

const REMEDY = 'at the top level of a module of its own, export it, and import it from there.';

/**
 * Wraps a factory so that workers can rebuild what it returns. `from` is the module whose import
 * defines the factory: an entry point of this package, or a plug-in's own `import.meta.url`.
 * Where a default has changed since format 1 of saved runs, `released` gives the arguments that
 * spell out the old one; or nothing, if the given ones leave no such default open.
 */
export function portable<Make extends (...args: never[]) => object>(
  from: string,
  name: string,
  make: Make,
  released?: (...args: Parameters<Make>) => Parameters<Make> | undefined,
): Make {
  const factory = (...args: never[]): object => {
    const made = outsideFiles(() => make(...args));
    const recipe = callRecipe(from, name, args) ?? (depth === 0 ? exportRecipe(name) : undefined);
    if (recipe) recipes.set(made, recipe);
    const old = released?.(...(args as Parameters<Make>));
    if (old) releasedCalls.set(made, () => outsideFiles(() => factory(...old)));
    return made;
  };
  factories.set(`${from} ${name}`, factory);
  return factory as Make;
}

/** Makes a value that is no export of whichever file is being evaluated. */
function outsideFiles(make: () => object): object {
  depth++;
  try {
    return make();
  } finally {
    depth--;
  }
}

/** What the call that made `value` meant in a run of format 1. */
export function asReleased<Value extends object>(value: Value): Value {
  const made = releasedCalls.get(value)?.();
  if (!made) return value;
  const recipe = recipes.get(value);
  if (recipe && !('args' in recipe)) {
    recipes.set(made, recipe instanceof Error ? recipe : { ...recipe, asReleased: true });
  }
  return made as Value;
}

function callRecipe(from: string, name: string, args: unknown[]): CallRecipe | undefined {
  const file = isFileOwner(from) ? fileURLToPath(from) : undefined;
  if (file && isMainScript(file)) return undefined;
  const packed = packIfPortable(args) as unknown[] | undefined;
  return (
    packed && { $from: from, ...(file && { digest: userFile(file).digest }), name, args: packed }
  );
}

function exportRecipe(name: string): ExportRecipe | NotPortableError {
  const file = evaluatingFile();
  if (!file || isMainScript(file)) {
    const place = file ? `in the main script, ${file}` : 'inside a function or a one-off script';
    return new NotPortableError(
      `${name}(...) holds your own code and was called ${place}, where workers cannot repeat it. ` +
        `Call it ${REMEDY}`,
    );
  }
  const known = userFile(file);
  return { $from: pathToFileURL(file).href, digest: known.digest, name, made: known.made++ };
}

/** Records that `value` is a file's export, unless workers can rebuild it without any file. */
export function markExport(value: object, file: string, name: string): void {
  const known = recipes.get(value);
  if (known && 'args' in known && foreignRecipes(known).length === 0) return;
  recipes.set(value, { $from: pathToFileURL(file).href, digest: userFile(file).digest, name });
}

/** A copy of `value` with recipes in place of what factories made. */
export function pack(value: unknown, holders: readonly unknown[] = []): unknown {
  const recipe = recipes.get(value as object);
  if (recipe instanceof NotPortableError) throw recipe;
  if (recipe) return recipe;
  if (typeof value === 'function') throw notPlain('a function');
  if (isLeaf(value)) return value;
  if (holders.includes(value)) throw notPlain('a circular reference');
  const within = [...holders, value];
  if (Array.isArray(value)) return value.map((item) => pack(item, within));
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype && prototype !== Object.prototype)
    throw notPlain(`a ${prototype.constructor.name}`);
  return mapValues(value as Record<string, unknown>, (field) => pack(field, within));
}

export function packIfPortable(value: unknown): unknown {
  try {
    return pack(value);
  } catch (error) {
    if (error instanceof NotPortableError) return undefined;
    throw error;
  }
}

function notPlain(what: string): NotPortableError {
  return new NotPortableError(
    `The model holds ${what}, which cannot be sent to a worker. Load it with loadModel(path), ` +
      `or make it with defineModel, defineBreakModel or defineEstimator ${REMEDY}`,
  );
}

/** The inverse of `pack`. It imports the modules that the recipes name, one at a time. */
export async function unpack(value: unknown): Promise<unknown> {
  if (isLeaf(value)) return value;
  if (isRecipe(value)) return 'args' in value ? callAgain(value) : findExport(value);
  const fields: [string, unknown][] = [];
  for (const [key, field] of Object.entries(value as object)) {
    fields.push([key, isLeaf(field) ? field : await unpack(field)]);
  }
  return Array.isArray(value) ? fields.map(([, item]) => item) : Object.fromEntries(fields);
}

async function callAgain({ $from, digest, name, args }: CallRecipe): Promise<object> {
  if (!factories.has(`${$from} ${name}`)) await importOwner($from);
  checkUnchanged($from, digest);
  const factory = factories.get(`${$from} ${name}`);
  if (!factory) throw new InputError(`${$from} defines no "${name}".`);
  return factory(...((await unpack(args)) as never[]));
}

async function findExport(wanted: ExportRecipe): Promise<unknown> {
  const { $from, digest, name, made } = wanted;
  const file = fileURLToPath($from);
  const exports = await importOwner($from).catch((error: Error) => {
    if (error instanceof NotPortableError) throw error;
    throw new NotPortableError(`${file} could not be imported again: ${error.message}`);
  });
  checkUnchanged($from, digest);
  // An exported list or table of models counts too.
  const candidates = Object.values(exports).flatMap((item) => {
    return isLeaf(item) ? [item] : [item, ...Object.values(item as object)];
  });
  const isWanted = (item: unknown): boolean => {
    const recipe = recipes.get(item as object);
    return !!recipe && 'made' in recipe && recipe.$from === $from && recipe.made === made;
  };
  const found = made === undefined ? exports[name] : candidates.find(isWanted);
  if (found) return wanted.asReleased ? asReleased(found) : found;
  throw new NotPortableError(`${file} does not export the result of ${name}(...). Export it.`);
}

function checkUnchanged(from: string, digest: string | undefined): void {
  if (!isFileOwner(from) || userFile(fileURLToPath(from)).digest === digest) return;
  throw new NotPortableError(`${fileURLToPath(from)} has changed since it was loaded.`);
}
