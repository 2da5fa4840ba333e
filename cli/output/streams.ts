import { styleText } from 'node:util';
import { CancelledError, InputError, printable } from 'breakwise';

export const EXIT = { failed: 1, badInput: 2, notConverged: 3, interrupted: 130 } as const;

/** Reports an error as one message. BREAKWISE_DEBUG=1 adds the stack. */
export function fail(error: unknown): void {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  const text = (process.env.BREAKWISE_DEBUG && stack) || message;
  process.stderr.write(`error: ${text.split('\n').map(printable).join('\n')}\n`);
  if (error instanceof CancelledError) process.exitCode = EXIT.interrupted;
  else process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

/** Writes a result: as JSON under --json, and otherwise as the lines of `table`. */
export function print<Result>(
  result: Result,
  flags: { json?: boolean },
  table: (result: Result) => string[],
): void {
  const lines = flags.json ? JSON.stringify(result, null, 2).split('\n') : table(result);
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

export function note(text: string): void {
  process.stderr.write(`note: ${printable(text)}\n`);
}

export function warn(text: string): void {
  const coloured = process.stderr.isTTY && !process.env.NO_COLOR;
  const label = coloured ? styleText('yellow', 'warning:') : 'warning:';
  process.stderr.write(`${label} ${printable(text)}\n`);
}
