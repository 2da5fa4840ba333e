import { reviewed, unlessLate, type BayesianFit, type StoppingRule } from 'breakwise';
import { moveAll } from './arrivals.js';
import { assess, collapse, type SmcDetails } from './assess.js';
import { MOST_MOVES, type Engine } from './engine.js';
import type { SmcState } from './population.js';

export interface Finishing {
  rule: StoppingRule | undefined;
  /** From `performance.now()`. */
  deadline: number;
  onState?: (state: SmcState) => void;
  signal?: AbortSignal;
}

/** Further moves at the posterior, each with twice the steps, before a run gives up. */
const MOST_POLISHES = 6;

export function particlesFor({ draws, targetEss, chains }: SmcState['settings']): number {
  return draws ?? Math.max(500, Math.ceil((2.5 * targetEss) / chains));
}

/** Moves the particles at the posterior until the stopping rule is met, and returns the fit. */
export async function finish(
  engine: Engine,
  state: SmcState,
  { rule, deadline, onState, signal }: Finishing,
): Promise<BayesianFit> {
  let fit = assess(engine, state, rule);
  while (!fit.converged && rule && state.polishes < MOST_POLISHES && performance.now() < deadline) {
    const doubled = state.populations.map((run) => ({
      ...run,
      moves: Math.min(MOST_MOVES, Math.max(run.moves, 2 ** state.polishes)),
    }));
    const next = { ...state, populations: doubled, polishes: state.polishes + 1 };
    if (!(await unlessLate(moveAll(engine, next, particlesFor(state.settings)).then(() => true))))
      break;
    Object.assign(state, next);
    onState?.(state);
    fit = assess(engine, state, rule);
  }
  return conclude(engine, fit, collapse(fit.details.smc as SmcDetails, state), signal);
}

/** A fit with its warnings. Any of the `problems` makes it unconverged. */
export function conclude(
  engine: Engine,
  fit: BayesianFit,
  problems: string[],
  signal?: AbortSignal,
): Promise<BayesianFit> {
  const converged = fit.converged && problems.length === 0;
  const verdict = fit.verdict && {
    ...fit.verdict,
    converged,
    problems: [...problems, ...fit.verdict.problems],
  };
  const particles = fit.draws.chains[0].length / fit.draws.variables.length;
  return reviewed(
    { ...fit, converged, verdict },
    engine.posterior,
    `with ${particles} particles a run`,
    engine.context.model,
    signal,
  );
}
