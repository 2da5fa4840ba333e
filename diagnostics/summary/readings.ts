// A summary as the terminal's table and the report both list it.
import type { LikelyBreak } from './breaks.js';
import type { BayesianSummary, ParameterSummary } from './summarize.js';
import type { TrendBreak } from './trend.js';

/** From this persistence on, most of a jump between lines may come after its date. */
const GRADUAL = 0.5;

/** One thing that changes at a break. A jump has a size, in `after`, and no `before`. */
export interface Change {
  name: string;
  probability: number;
  before?: number;
  after: number;
}

/**
 * What changes at a break with a probability of `least` or more, or else the likeliest thing. A
 * trend's intercept and coefficient are read as a jump and a slope, which are listed together.
 * @plumbing
 */
export function changesAt({ changes, sizes, trend }: LikelyBreak, least: number): Change[] {
  const line = trend ? lineChanges(trend) : [];
  const others = Object.entries(sizes)
    .filter(([name]) => !trend || (name !== 'intercept' && name !== 'trend'))
    .map(([name, { before, after }]) => ({ name, probability: changes[name], before, after }));
  const likeliest = Math.max(...[...line, ...others].map(({ probability }) => probability));
  const isListed = ({ probability }: Change): boolean => probability >= Math.min(least, likeliest);
  return [...(line.some(isListed) ? line : []), ...others.filter(isListed)];
}

function lineChanges(trend: TrendBreak): Change[] {
  const { jump, slopeBefore, slopeAfter, per, probabilities, persistence } = trend;
  return [
    {
      name: persistence < GRADUAL ? 'jump' : 'jump, once settled',
      probability: probabilities.jump,
      after: jump.q50,
    },
    {
      name: `slope per ${per}`,
      probability: probabilities.slope,
      before: slopeBefore.q50,
      after: slopeAfter.q50,
    },
  ];
}

/** The parameters, with each season's replaced by one entry for its range. @plumbing */
export function listedParameters({
  parameters,
  seasons = [],
}: BayesianSummary): ParameterSummary[] {
  return parameters.flatMap((parameter) => {
    const season = seasons.find((each) => each.parameters.includes(parameter.name));
    if (!season) return [parameter];
    const { name, regimes, range } = season;
    return season.parameters[0] === parameter.name ? [{ name, regimes, last: range }] : [];
  });
}
