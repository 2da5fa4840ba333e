// Finds the module whose top level is running, which is the one that a worker must import to
// reach the same line of a user's code.
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt } from '../errors.js';

const FRAMES_READ = 60;
const LOADER = /^node:|[\\/]node_modules[\\/](jiti|tsx|vite|vitest|ts-node)[\\/]/;

/** The file whose top level led to this call, or nothing if a callback or an `eval` did. */
export function evaluatingFile(): string | undefined {
  let outermost: NodeJS.CallSite | undefined;
  for (const frame of callStack()) {
    if (frame.isAsync() || LOADER.test(frame.getFileName() ?? '')) break;
    if (frame.getFileName()) outermost = frame;
  }
  // A module's body is a nameless function that starts on its first line.
  if (!outermost || outermost.getFunctionName()) return undefined;
  if ((outermost.getEnclosingLineNumber() ?? Infinity) > 1) return undefined;
  const name = outermost.getFileName() ?? '';
  const file = name.startsWith('file:') ? fileURLToPath(name) : name;
  return isAbsolute(file) && !/\[(eval\d*|stdin)\]$/.test(file) ? file : undefined;
}

/** Whether `file` is the script that the process was started with. */
export function isMainScript(file: string): boolean {
  return attempt(() => createRequire(import.meta.url).resolve(process.argv[1])) === file;
}

function callStack(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_, frames) => frames;
  Error.stackTraceLimit = FRAMES_READ;
  try {
    return new Error().stack as unknown as NodeJS.CallSite[];
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
