// Which mode of the likelihood is the estimate.
import type { Minimum, Modes } from 'breakwise/numerics';
import type { ProfileLikelihood } from './likelihood.js';
import { boundsOf, processAt, type Process, type Range } from './process.js';

export const MODE_CHOICES = ['stationary', 'highest'] as const;
export type ModeChoice = (typeof MODE_CHOICES)[number];

export interface Solution {
  /** The modes for any d. Those for d ≥ 0 are sought only if the highest is a mimic. */
  any: Modes;
  nonNegative?: Modes;
  /** The modes whose best is the estimate. */
  chosen: Modes;
  /** The highest mode, if it is not the estimate. */
  passedOver?: Minimum;
}

/** A lead in log-likelihood that settles the choice for the highest mode, whatever its kind. */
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

/**
 * The highest mode, unless it is a mimic and the maximum over d ≥ 0 is a true mode, not far behind.
 * A maximum at d = 0 is only the slope up to the mimic.
 */
export function solve(
  { order, rows }: ProfileLikelihood,
  mode: ModeChoice,
  modesIn: (range: Range) => Modes,
): Solution {
  const any = modesIn('any');
  const [highest] = any.minima;
  if (mode === 'highest' || !mimicsNonstationary(processAt(highest.point, order), rows)) {
    return { any, chosen: any };
  }
  const nonNegative = modesIn('nonNegative');
  const zero = boundsOf(order, 'nonNegative').lower[0];
  const isMode = ({ point }: Minimum): boolean => point[0] > zero;
  const [best] = nonNegative.minima;
  if (!isMode(best) || best.value > highest.value + DECISIVE_LEAD) {
    return { any, nonNegative, chosen: any };
  }
  const chosen = { ...nonNegative, minima: nonNegative.minima.filter(isMode) };
  return { any, nonNegative, chosen, passedOver: highest };
}
