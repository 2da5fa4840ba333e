import type { BayesianSummary, LikelyBreak, ParameterSummary } from '../../summary/index.js';
import { chance, count, dateOf, list } from '../wording.js';

/** A parameter is called constant, or changed, if it is so with more than this probability. */
export const CONSTANT = 0.75;

/** Whether every draw fills every slot and changes each parameter as often, as when a model fixes both. */
export function hasOneStructure({ regimes, parameters }: BayesianSummary): boolean {
  return regimes.at(-1) === 1 && parameters.every((parameter) => parameter.regimes.includes(1));
}

/** How many breaks there are, when, and in what. */
export function breakFindings(
  summary: BayesianSummary,
  parameters: ParameterSummary[],
  countsOutliers: boolean,
): string[] {
  const { regimes, breaks } = summary;
  const likeliest = regimes.indexOf(Math.max(...regimes));
  const howMany = likeliest === 0 ? 'no break' : count(likeliest, 'break');
  if (hasOneStructure(summary)) {
    const changing = parameters.filter((each) => each.regimes[0] === 0).map(({ name }) => name);
    return [
      `The fitted model has ${howMany}.`,
      whenFinding(breaks),
      `Every draw has as many, in ${list(changing)}. Where the model imposes that, it is no evidence of change.`,
    ];
  }
  // The counts of regimes include those of outliers, and so would mislead.
  if (countsOutliers) return [whenFinding(breaks)];
  const opening =
    regimes[likeliest] > 0.5
      ? `The series most likely has ${howMany} (probability ${chance(regimes[likeliest])}).`
      : `The number of breaks is uncertain: ${rangeOf(regimes)}.`;
  if (likeliest === 0 && breaks.length === 0) return [opening];
  return [opening, whenFinding(breaks), whatFinding(parameters)];
}

/** The counts from the 5% quantile to the 95% one, and their probability. */
function rangeOf(probabilities: number[]): string {
  let total = 0;
  const cumulative = probabilities.map((probability) => (total += probability));
  const [from, to] = [0.05, 0.95].map((p) => cumulative.findIndex((upTo) => upTo >= p));
  return `from ${from} to ${to} (probability ${chance(cumulative[to] - (cumulative[from - 1] ?? 0))})`;
}

function whenFinding(breaks: LikelyBreak[]): string {
  if (breaks.length === 0) return 'No single date is more likely than not to be a break.';
  const dates = list(breaks.map(dateOf), 8);
  return breaks.length === 1
    ? `A new regime likely begins around ${dates}.`
    : `New regimes likely begin around ${dates}.`;
}

function whatFinding(parameters: ParameterSummary[]): string {
  const names = (test: (constancy: number) => boolean): string[] =>
    parameters.filter(({ regimes }) => test(regimes[0])).map(({ name }) => name);
  const groups = {
    'Likely to have changed': names((constancy) => constancy < 1 - CONSTANT),
    'In doubt': names((constancy) => constancy >= 1 - CONSTANT && constancy <= CONSTANT),
    'Likely constant': names((constancy) => constancy > CONSTANT),
  };
  return Object.entries(groups)
    .filter(([, members]) => members.length > 0)
    .map(([title, members]) => `${title}: ${list(members)}.`)
    .join(' ');
}
