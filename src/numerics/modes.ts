// A likelihood with several modes, followed as the window of data moves. Polishing only the last
// answer would stay in its mode after another had become the better, so the rivals are kept too.
import { quadraticForm } from './curvature.js';
import { minimize, type BoundedProblem, type Minimum } from './minimize.js';

/** Local minima of a negative log-likelihood, as plain data. */
export interface Modes {
  /** The best comes first. */
  minima: Minimum[];
  /** The window of the last full search: its length, and its last values to know it by. */
  searched: { rows: number; tail: Float64Array };
}

/** Log-likelihood that a mode forfeits when modes are ranked. It does not move any of them. */
export type Handicap = (point: Float64Array) => number;

const MAX_MODES = 4;
/** A mode this far behind in log-likelihood is left for the next full search to find again. */
const RIVAL_MARGIN = 8;
const CLOSE_MARGIN = 1;
/** The share of a window's rows that may change before the modes are sought afresh. */
const STALE_SHARE = 0.02;
/** New rows that move the best mode by this much log-likelihood may have made other modes. */
const SURPRISING_GAIN = 0.5;
const TAIL_ROWS = 8;

/** The best few of some minima, in order, without those that repeat a better one. */
export function distinctMinima(minima: readonly Minimum[], handicap?: Handicap): Minimum[] {
  const [best, ...others] = minima.toSorted((a, b) => rank(a, handicap) - rank(b, handicap));
  const kept = [best];
  for (const other of others) {
    const close = other.value < best.value + RIVAL_MARGIN;
    if (close && !kept.some((better) => coincide(better, other))) kept.push(other);
  }
  return kept.slice(0, MAX_MODES);
}

/** Records the minima that a full search found on `values`. */
export function searchedModes(minima: Minimum[], values: Float64Array): Modes {
  return { minima, searched: { rows: values.length, tail: values.slice(-TAIL_ROWS) } };
}

/** Moves the modes of an earlier window to that of `values`. Undefined if a full search is due. */
export function followModes(
  problem: BoundedProblem,
  { minima, searched }: Modes,
  values: Float64Array,
  handicap?: Handicap,
): Modes | undefined {
  if (isStale(searched, values)) return undefined;
  const leader = minimize(problem, minima[0], 1e-6);
  if (!leader.converged || leader.gain > SURPRISING_GAIN) return undefined;
  const rivals = minima.slice(1).map((start) => {
    // A rival is polished only as finely as it takes to see that it is still behind.
    const lead = rank(start, handicap) - rank(minima[0], handicap);
    const rough = minimize(problem, start, Math.max(1e-6, lead / 50));
    const closing = rank(rough, handicap) - rank(leader, handicap) < lead / 2;
    return closing ? minimize(problem, rough, 1e-6) : rough;
  });
  const moved = distinctMinima([leader, ...rivals], handicap);
  return moved[0].converged ? { minima: moved, searched } : undefined;
}

/** The best of the modes that are behind the first by too little for the data to tell. */
export function closeRival({ minima: [best, ...rivals] }: Modes): Minimum | undefined {
  return rivals.find(({ value }) => value >= best.value && value < best.value + CLOSE_MARGIN);
}

function rank({ point, value }: Minimum, handicap?: Handicap): number {
  return value + (handicap?.(point) ?? 0);
}

/** Whether two minima are a small part of a standard error apart, or on one level ridge. */
function coincide(better: Minimum, other: Minimum): boolean {
  const apart = other.point.map((x, i) => x - better.point[i]);
  return Math.abs(other.value - better.value) < 1e-5 || quadraticForm(better.hessian, apart) < 0.02;
}

function isStale({ rows, tail }: Modes['searched'], values: Float64Array): boolean {
  const allowed = STALE_SHARE * rows;
  if (Math.abs(values.length - rows) > allowed) return true;
  for (let added = 0; added <= allowed; added++) {
    const start = values.length - added - tail.length;
    if (tail.every((value, i) => value === values[start + i])) return false;
  }
  return true;
}
