import type { Handicap } from 'breakwise/numerics';
import { processAt, type Order, type Process } from './process.js';

/** Which mode of the likelihood is the estimate. */
export const MODE_CHOICES = ['stationary', 'highest'] as const;
export type ModeChoice = (typeof MODE_CHOICES)[number];

/** A lead in log-likelihood that settles the choice of mode whatever its kind. */
const DECISIVE_LEAD = 15;
/** Dickey and Fuller's 5% point for n(1 − ρ) with a fitted mean. */
const UNIT_ROOT_LIMIT = 14;

/**
 * A unit AR root with d below −¼ is memory d + 1, between ½ and ¾, under another name. Persistent
 * series often have such a mode. It escapes the bound d < ½, and its d is not the series' memory.
 */
export function mimicsNonstationary({ d, ar }: Process, rows: number): boolean {
  // φ(1) is positive, so φ has a real root between 1 and x if φ(x) is negative.
  const x = 1 / (1 - Math.min(0.01, UNIT_ROOT_LIMIT / rows));
  return d < -0.25 && ar.reduceRight((sum, a) => (sum + a) * x, 0) > 1;
}

export function handicapFor(mode: ModeChoice, order: Order, rows: number): Handicap {
  return (point) =>
    mode === 'stationary' && mimicsNonstationary(processAt(point, order), rows) ? DECISIVE_LEAD : 0;
}
