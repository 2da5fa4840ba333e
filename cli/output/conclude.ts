import { EXIT } from '../exit.js';
import { warn } from './streams.js';

interface Outcome {
  converged: boolean;
  seed?: number;
  warnings: readonly string[];
}

/** The lines under a heading that say whether to trust a result, and how to repeat it. */
export function trustLines({ converged, seed }: Outcome): string[] {
  return [
    ...(converged ? [] : ['NOT CONVERGED, do not rely on this.']),
    ...(seed === undefined ? [] : [`Seed ${seed}.`]),
  ];
}

/** Prints a result's warnings, and sets the exit code if it has not converged. */
export function conclude({ converged, warnings }: Outcome): void {
  warnings.forEach(warn);
  if (!converged) process.exitCode = EXIT.notConverged;
}

/** Blocks of lines with an empty line between them. Empty blocks are left out. */
export function paragraphs(...blocks: readonly string[][]): string[] {
  return blocks.flatMap((block) => (block.length > 0 ? ['', ...block] : [])).slice(1);
}
