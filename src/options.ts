import { InputError } from './errors.js';

/** Refuses any key of `given` that is not in `known`, so that a misspelt option never passes. */
export function checkOptions(owner: string, given: unknown, known: readonly string[]): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new InputError(`${owner} takes an object of options (${known.join(', ')}).`);
  }
  for (const key of Object.keys(given)) {
    if (!known.includes(key)) {
      throw new InputError(`${owner} has no option "${key}". ${suggestion(key, known)}`);
    }
  }
}

/** Returns `value` if it is one of the choices. Otherwise the error suggests the nearest. */
export function checkChoice<T extends string>(
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  throw new InputError(`Unknown ${name} "${String(value)}". ${suggestion(String(value), choices)}`);
}

/** Refuses each of these options that is given, but is not a string. */
export function checkTexts(
  options: Record<string, unknown>,
  keys: readonly string[] = Object.keys(options),
): void {
  for (const key of keys) {
    if (options[key] === undefined || typeof options[key] === 'string') continue;
    throw new InputError(`${key} must be a string, not ${String(options[key])}.`);
  }
}

/** Refuses each of these options that is neither true nor false. */
export function checkFlags(options: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(options)) {
    if (typeof value === 'boolean') continue;
    throw new InputError(`${name} must be true or false, not ${String(value)}.`);
  }
}

export function definedIn<Options extends object>(options: Options): Partial<Options> {
  const defined = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(defined) as Partial<Options>;
}

export function mapValues<From, To>(
  record: Record<string, From>,
  map: (value: From, key: string) => To,
) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

/** The range that `checkNumber` and `checkInteger` allow. */
export interface Bounds {
  min?: number;
  max?: number;
  /** Exclusive lower bound. */
  above?: number;
  /** Exclusive upper bound. */
  below?: number;
}

/** Returns `value` if it is a finite number within the bounds. */
export function checkNumber(name: string, value: unknown, bounds: Bounds = {}): number {
  if (typeof value === 'number' && Number.isFinite(value) && within(value, bounds)) return value;
  throw new InputError(`${name} must be a number${describe(bounds)}, not ${quote(value)}.`);
}

/** Returns `value` if it is a whole number within the bounds. */
export function checkInteger(name: string, value: unknown, bounds: Bounds = {}): number {
  if (Number.isSafeInteger(value) && within(value as number, bounds)) return value as number;
  throw new InputError(`${name} must be a whole number${describe(bounds)}, not ${quote(value)}.`);
}

/** "Did you mean ...?" when a choice is close to `word`, and otherwise the list of choices. */
export function suggestion(word: string, choices: readonly string[]): string {
  const distances = choices.map((choice) => editDistance(word.toLowerCase(), choice.toLowerCase()));
  const least = Math.min(...distances);
  if (least <= Math.min(2, word.length / 2)) {
    return `Did you mean "${choices[distances.indexOf(least)]}"?`;
  }
  return choices.length > 0 ? `Choose from: ${choices.join(', ')}.` : 'There are none.';
}

function within(x: number, { min, max, above, below }: Bounds): boolean {
  return (
    x >= (min ?? -Infinity) &&
    x <= (max ?? Infinity) &&
    x > (above ?? -Infinity) &&
    x < (below ?? Infinity)
  );
}

function describe({ min, max, above, below }: Bounds): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  const limits = { 'of at least': min, above, 'of at most': max, below };
  return Object.entries(limits)
    .filter(([, limit]) => limit !== undefined)
    .map(([words, limit]) => ` ${words} ${limit}`)
    .join(' and');
}

function quote(value: unknown): string {
  return typeof value === 'string' ? `"${value}"` : String(value);
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitute = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(substitute, above[j] + 1, row[j - 1] + 1);
    }
    above = row;
  }
  return above[b.length];
}
