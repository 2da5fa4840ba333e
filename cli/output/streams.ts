import { styleText } from 'node:util';
import { printable } from 'breakwise';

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
