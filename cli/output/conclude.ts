import type { Chosen } from 'breakwise/models';
import { EXIT, print, warn } from './streams.js';

/** The lines under a heading that say whether to trust a result, and how to repeat it. */
export function trustLines({ converged, seed }: { converged: boolean; seed?: number }): string[] {
  return [
    ...(converged ? [] : ['NOT CONVERGED, do not rely on this.']),
    ...(seed === undefined ? [] : [`Seed ${seed}.`]),
  ];
}

/** Prints a result and then its warnings, and sets the exit code if it has not converged. */
export function conclude<Result extends { converged: boolean; warnings: readonly string[] }>(
  result: Result,
  flags: { json?: boolean },
  lines: (result: Result) => string[],
): void {
  print(result, flags, lines);
  result.warnings.forEach(warn);
  if (!result.converged) process.exitCode = EXIT.notConverged;
}

/** Blocks of lines with an empty line between them. Empty blocks are left out. */
export function paragraphs(...blocks: readonly string[][]): string[] {
  return blocks.flatMap((block) => (block.length > 0 ? ['', ...block] : [])).slice(1);
}

/** What `detect` chose and why, if it chose. */
export function chosenLines(chosen: Chosen | undefined): string[] {
  if (!chosen) return [];
  return [
    'The model was chosen from the data:',
    ...chosen.reasons.map((reason) => `  ${reason}`),
    `To repeat it, give fit the same series and seed, and: ${chosen.flags.join(' ')}`,
  ];
}
