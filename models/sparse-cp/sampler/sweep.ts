import type { Kernel, Random, StepContext } from 'breakwise';
import type { RegressionPosition } from '../../regression/posterior.js';
import type { SparseProblem } from '../prior.js';
import { Candidates } from './candidates.js';
import { LevelProposal } from './level-proposal.js';
import { Moves } from './moves.js';
import { Resegment } from './resegment.js';
import { Structure } from './structure.js';
import { Target } from './target.js';
import { walkLevel } from './walk.js';

const LOCAL_MOVES = 24;
const WALKS = 4;

/** The default sampler. Each step is one sweep of all its moves. */
export function collapsedKernel(problem: SparseProblem): Kernel<RegressionPosition> {
  let sweep: Sweep | undefined;
  return {
    init: () => undefined,
    step: (position, _, random, context) =>
      (sweep ??= new Sweep(problem)).run(position, random, context),
  };
}

class Sweep {
  private current: Structure;
  private proposed: Structure;
  private readonly target: Target;
  private readonly levels: LevelProposal;
  private readonly moves: Moves;
  private readonly resegment: Resegment;
  private accepted = 0;
  private tried = 0;

  constructor(problem: SparseProblem) {
    const { slots, changes, data } = problem;
    const candidates = changes.map((_, j) => new Candidates(data, j));
    this.current = new Structure(slots, changes);
    this.proposed = new Structure(slots, changes);
    this.target = new Target(problem);
    this.levels = new LevelProposal(this.target);
    this.moves = new Moves(problem, candidates);
    this.resegment = new Resegment(this.target, candidates);
  }

  run(position: RegressionPosition, random: Random, context: StepContext): number {
    const { slots, count } = this.current;
    this.accepted = this.tried = 0;
    this.current.load(position, random);
    this.moveConditionally(
      slots > 0 ? [count - 1, random.integer(count - 1)] : [],
      random,
      context,
    );
    this.moveWithAllLevels(slots > 0 ? LOCAL_MOVES : 0, random, context);
    this.current.store(position);
    return this.accepted / this.tried;
  }

  /** Resegments each of `parameters` and walks a few levels, with all else held. */
  private moveConditionally(parameters: number[], random: Random, context: StepContext): void {
    let logDensity = this.target.logDensity(this.current, context);
    for (let i = 0; i < parameters.length + WALKS; i++) {
      this.proposed.copy(this.current);
      const logRatio =
        i < parameters.length
          ? this.resegment.propose(this.proposed, parameters[i], random, context)
          : walkLevel(this.proposed, random);
      const next = Number.isNaN(logRatio) ? NaN : this.target.logDensity(this.proposed, context);
      if (this.decide(next - logDensity + logRatio, random)) logDensity = next;
    }
  }

  /** Makes local moves and one that keeps the structure, each with all levels drawn afresh. */
  private moveWithAllLevels(moves: number, random: Random, context: StepContext): void {
    let logWeight = this.levels.weigh(this.current, context);
    for (let i = 0; i <= moves; i++) {
      const { proposed } = this;
      proposed.copy(this.current);
      const logRatio = i < moves ? this.moves.propose(proposed, context.rows, random) : 0;
      const valid = !Number.isNaN(logRatio) && proposed.order(context.rows);
      const next = valid ? this.levels.redraw(proposed, random, context) : NaN;
      if (this.decide(next - logWeight + logRatio, random)) logWeight = next;
    }
  }

  private decide(logRatio: number, random: Random): boolean {
    this.tried++;
    if (!random.accept(logRatio)) return false;
    const { current } = this;
    this.current = this.proposed;
    this.proposed = current;
    this.accepted++;
    return true;
  }
}
