import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A file of the built package, wherever it is installed. */
export function packageFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('breakwise/package.json')), path);
}

/** Imports the module that defines a factory or a task, which registers it. */
export async function importOwner(from: string): Promise<void> {
  await import(from);
}
