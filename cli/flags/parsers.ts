// These check a flag's form. The library checks its range.
import { InvalidArgumentError, Option } from 'commander';

export function number(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Give a number.');
  return value;
}

export function integer(text: string): number {
  const value = number(text);
  if (!Number.isInteger(value)) throw new InvalidArgumentError('Give a whole number.');
  return value;
}

export function list(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

export function integers(text: string): number[] {
  return list(text).map(integer);
}

type Parser = (text: string, earlier: never) => unknown;

export function flag(name: string, help: string, parse?: Parser): Option {
  const option = new Option(name, help);
  return parse ? option.argParser(parse as (text: string) => unknown) : option;
}

/** Puts flags under one heading of the help. */
export function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(`${heading}:`));
}

/** The flags among `keys` that were given. */
export function pick<Flags extends object, Key extends keyof Flags>(
  flags: Flags,
  keys: readonly Key[],
): Pick<Flags, Key> {
  const given = keys.filter((key) => flags[key] !== undefined).map((key) => [key, flags[key]]);
  return Object.fromEntries(given) as Pick<Flags, Key>;
}

/** The commas within a mean, as in `ols@har:1,5`, do not end a model's name. */
export function modelList(text: string): string[] {
  return text.split(/,(?!\s*\d+(?:[,+]|$))/).map((name) => name.trim());
}

/** For a flag that may be given several times. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** A name and its values, from `NAME=A,B`. */
export type Setting = [name: string, values: number[]];

export function setting(text: string, hint: string): Setting {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError(hint);
  return [text.slice(0, at).trim(), list(text.slice(at + 1)).map(number)];
}
