// The compiler of users' TypeScript and JavaScript files.
import { mkdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Jiti } from 'jiti';
import { attempt } from '../errors.js';

/** A compiler for `file`, which follows the `paths` of the nearest tsconfig.json above it. */
export async function compilerFor(
  file: string,
  virtualModules: Record<string, unknown>,
): Promise<Jiti> {
  const { createJiti } = await import('jiti');
  // Interop would put a proxy before every imported function that a likelihood calls.
  const options = {
    virtualModules,
    interopDefault: false,
    fsCache: attempt(privateCache) ?? false,
  };
  // A tsconfig.json may extend one that is not installed, and most models need neither.
  const withPaths = { ...options, tsconfigPaths: dirname(file) };
  return (
    attempt(() => createJiti(import.meta.url, withPaths)) ?? createJiti(import.meta.url, options)
  );
}

/** A folder for compiled code, or false if there is none that only this user can change. */
function privateCache(): string | false {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const caches = [XDG_CACHE_HOME, LOCALAPPDATA].find((path) => path && isAbsolute(path));
  const own = join(caches ?? join(homedir(), '.cache'), 'breakwise');
  mkdirSync(own, { recursive: true, mode: 0o700 });
  // Windows has no such modes, and keeps a profile private.
  const user = process.getuid?.();
  const { uid, mode } = statSync(own);
  return user === undefined || (uid === user && (mode & 0o022) === 0) ? own : false;
}
