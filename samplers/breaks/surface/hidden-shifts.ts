// The data as they look without persistence, which hides shifts in a level. The other locations are held at
// their priors' centres, but for a trend, and the rest are fitted to that.
import type { BreakLikelihood, Path } from '../contract.js';
import type { BreakPrior } from '../prior/prior.js';
import { ExpandedSurface } from './expanded.js';
import { Guide } from './guide.js';
import { fitNoBreak, flatPath } from './no-break.js';
import { scanForBreaks, type Candidates } from './scan.js';
import type { Shape } from './shape.js';

export interface HiddenShifts {
  levels: Float64Array;
  candidates: Candidates;
  /**
   * In place of an expanded surface, whose pilot may take every shift for an outlier. It keeps the wide scales
   * of this fit, so it is raised to a power, which makes it as sharp as the fit without breaks.
   */
  surrogate?: { guide: Guide; power: number };
}

export function hiddenShifts(
  { problem, scales }: BreakPrior,
  group: number,
  shape: Shape,
  rows: number,
): HiddenShifts {
  const { parameters, groups, likelihood, hinge } = problem;
  const levels = Float64Array.from(parameters, ({ prior }) => prior.centre);
  const free = [...groups[group], ...scales, ...(hinge ? [hinge.slope] : [])];
  const along = (edit: (path: Path) => Path): BreakLikelihood => ({
    rows: likelihood.rows,
    lags: likelihood.lags,
    logLikelihood: (path, from, to, each) => likelihood.logLikelihood(edit(path), from, to, each),
  });
  const withFree = (values: Float64Array): Path => {
    free.forEach((j, a) => (levels[j] = values[a]));
    return flatPath(levels, rows);
  };
  const priors = free.map((j) => parameters[j].prior);
  const fit = fitNoBreak(
    priors,
    along((path) => withFree(path.levels)),
    rows,
  );
  const pilot = withFree(fit.levels);
  const [candidates] = scanForBreaks(
    { ...problem, groups: [groups[group]] },
    { ...shape, levels },
    true,
  );
  if (likelihood.surface) return { levels, candidates };

  const width = levels.length;
  const held = along(({ count, starts, levels: own }) => {
    const kept = own.slice(0, count * width);
    for (const j of scales) for (let at = j; at < kept.length; at += width) kept[at] = levels[j];
    return { count, starts, levels: kept };
  });
  const guide = new Guide(held, shape, new ExpandedSurface(held, shape, pilot));
  const power = (fit.detectable[0] / shape.detectable[free[0]]) ** 2;
  return { levels, candidates, surrogate: { guide, power } };
}
