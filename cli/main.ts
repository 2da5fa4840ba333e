#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from './commands.js';

const program = new Command('breakwise')
  .description(manifest.description)
  .version(manifest.version)
  // Commander quotes the user's words in its errors.
  .configureOutput({ outputError: (text, write) => write(text.replace(/[^\P{Cc}\n]/gu, '?')) })
  .exitOverride();

for (const [name, { description, operands = {}, flags, action }] of Object.entries(COMMANDS)) {
  const command = program.command(name).description(description);
  for (const [operand, help] of Object.entries(operands)) command.argument(operand, help);
  for (const option of flags.flat()) command.addOption(option);
  command.action(async (...parsed) => (await action()).run(...parsed));
}

// A reader such as `head` may close either pipe early. The work and its exit code do not change.
process.stderr.on('error', () => undefined);
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`error: cannot write the result: ${error.message}`);
  process.once('exit', () => (process.exitCode = 1));
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else (await import('./output/streams.js')).fail(error);
}
