import type { Random, StepContext } from 'breakwise';
import type { Segmenter } from './segmenter.js';
import type { Structure } from './structure.js';

/**
 * Redraws all the breaks and levels of one parameter at once. One such move can trade any breaks for
 * any others, which is what crosses between modes. Changes `structure` into a proposal, and returns
 * log q(back) − log q(forth).
 */
export function resegment(
  segmenter: Segmenter,
  structure: Structure,
  parameter: number,
  random: Random,
  context: StepContext,
): number {
  const everywhere = { from: 1, to: context.rows, density: 1 };
  segmenter.loosen(structure, parameter, everywhere, random);
  if (!segmenter.filter(structure, structure, parameter, everywhere, random, context)) return NaN;
  const back = segmenter.logBreaks(structure) + segmenter.levels(structure);
  segmenter.drawBreaks(structure, random, context);
  return back - segmenter.logBreaks(structure) - segmenter.levels(structure, random);
}
