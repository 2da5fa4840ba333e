import { checkNumber, checkOptions, type StoppingRule } from 'breakwise';
import { mixing, type Mixing } from './mixing.js';

/** The thresholds of `converged`. */
export interface ConvergenceOptions {
  /** The largest R-hat that passes. Default: 1.01. */
  rhat?: number;
  /** The bulk and tail effective sample size to reach. Default: 400. */
  ess?: number;
}

/** Shorter chains cannot show their autocorrelation, however many of them there are. */
const SHORTEST_CHAIN = 20;
/** The shortfall of a run whose draws give no measure of it. */
const UNKNOWN_SHORTFALL = 4;

interface Problem {
  text: string;
  shortfall: number;
}

/** The rule that every quantity that varies has a small R-hat and enough effective draws. */
export function converged(options: ConvergenceOptions = {}): StoppingRule {
  checkOptions('converged', options, ['rhat', 'ess']);
  const targets = {
    rhat: checkNumber('rhat', options.rhat ?? 1.01, { above: 1 }),
    ess: checkNumber('ess', options.ess ?? 400, { above: 0 }),
  };
  return (quantities) => {
    const results = quantities.map(mixing);
    const problems = [
      ...problemsOfRun(results, quantities.at(0)?.chains[0].length ?? 0),
      ...results
        .flatMap((result) => problemsOf(result, targets))
        .sort((a, b) => b.shortfall - a.shortfall),
    ];
    return {
      converged: problems.length === 0,
      shortfall: problems.reduce((most, { shortfall }) => Math.max(most, shortfall), 1),
      maxRhat: extreme(results, 'rhat', Math.max),
      minEssBulk: extreme(results, 'essBulk', Math.min),
      minEssTail: extreme(results, 'essTail', Math.min),
      problems: problems.map(({ text }) => text),
    };
  };
}

function problemsOfRun(results: Mixing[], length: number): Problem[] {
  if (length < SHORTEST_CHAIN) {
    const text = `too few draws to judge (${length} a chain; at least ${SHORTEST_CHAIN} are needed)`;
    return [{ text, shortfall: SHORTEST_CHAIN / Math.max(1, length) }];
  }
  if (results.some(({ reason }) => reason !== 'constant')) return [];
  return [{ text: 'the chains never moved', shortfall: UNKNOWN_SHORTFALL }];
}

/** What is wrong with a quantity, if anything. Both R-hat − 1 and 1 / ESS fall as 1 / draws. */
function problemsOf(result: Mixing, targets: Required<ConvergenceOptions>): Problem[] {
  const { name, rhat, essBulk, essTail, reason } = result;
  if (reason === 'constant' || reason === 'too few draws') return [];
  if (rhat === null || essBulk === null || essTail === null) {
    return [{ text: `the draws of ${name} are ${reason}`, shortfall: UNKNOWN_SHORTFALL }];
  }
  const [part, ess] = essBulk <= essTail ? ['bulk', essBulk] : ['tail', essTail];
  const failings = [
    {
      text: `an R-hat of ${(Math.ceil(1000 * rhat) / 1000).toFixed(3)} (above ${targets.rhat})`,
      shortfall: (rhat - 1) / (targets.rhat - 1),
    },
    {
      text: `a ${part} ESS of ${Math.floor(ess)} (below ${targets.ess})`,
      shortfall: targets.ess / ess,
    },
  ].filter(({ shortfall }) => shortfall > 1);
  if (failings.length === 0) return [];
  const text = `${name} has ${failings.map((failing) => failing.text).join(' and ')}`;
  return [{ text, shortfall: Math.max(...failings.map(({ shortfall }) => shortfall)) }];
}

function extreme(
  results: Mixing[],
  figure: 'rhat' | 'essBulk' | 'essTail',
  pick: (a: number, b: number) => number,
): number | null {
  const values = results.flatMap((result) => result[figure] ?? []);
  return values.length > 0 ? values.reduce((a, b) => pick(a, b)) : null;
}
