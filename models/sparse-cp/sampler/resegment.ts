import type { Random, StepContext } from 'breakwise';
import type { Candidates } from './candidates.js';
import type { Window } from './nodes.js';
import type { Segmenter } from './segmenter.js';
import type { Structure } from './structure.js';

/**
 * Redraws all of one parameter's breaks and levels in a window at once. One such move can trade any
 * breaks for any others, which is what crosses between modes. Changes `structure` into a proposal,
 * and returns log q(back) − log q(forth).
 */
export function resegment(
  segmenter: Segmenter,
  structure: Structure,
  parameter: number,
  window: Window,
  random: Random,
  context: StepContext,
): number {
  segmenter.loosen(structure, parameter, window, random);
  if (!segmenter.filter(structure, structure, parameter, window, random, context)) return NaN;
  const back = segmenter.logBreaks(structure) + segmenter.levels(structure, window);
  segmenter.drawBreaks(structure, random, context);
  return back - segmenter.logBreaks(structure) - segmenter.levels(structure, window, random);
}

export function everywhere(rows: number): Window {
  return { from: 1, to: rows, density: 1 };
}

/**
 * A part of the sample, with denser candidates. It also steps around what the segmenter's
 * approximations cannot handle, such as a jump so large that it takes two slots.
 */
export function somewhere(candidates: Candidates, rows: number, random: Random): Window {
  const reach = Math.ceil((rows / 3) * 10 ** -random.uniform());
  const centre = 1 + random.integer(rows - 1);
  const [from, to] = [Math.max(1, centre - reach), Math.min(rows, centre + reach + 1)];
  return { from, to, density: Math.min(4, 0.6 / candidates.cover(rows).share(from, to, rows)) };
}
