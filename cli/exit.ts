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
