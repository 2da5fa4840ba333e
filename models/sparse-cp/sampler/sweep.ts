import type { Kernel, Random, StepContext } from 'breakwise';
import { sum } from 'breakwise/numerics';
import type { RegressionPosition } from '../../regression/posterior.js';
import type { SparseProblem } from '../prior.js';
import { Candidates } from './candidates.js';
import { EFFORT, MOST_SLOTS, type Effort } from './effort.js';
import { LevelProposal } from './level-proposal.js';
import { LevelShifts } from './level-shifts.js';
import { localMoves, type Move } from './moves.js';
import { Reexplanation } from './reexplain.js';
import { everywhere, resegment, somewhere } from './resegment.js';
import { Resiting } from './resite.js';
import { Segmenter } from './segmenter.js';
import { Structure } from './structure.js';
import { Target } from './target.js';
import { walkLevel } from './walk.js';

/** The most coefficients that one sweep resegments. */
const COEFFICIENT_TURNS = 4;
/** The chance of taking such a turn while no other coefficient breaks, and while one does. */
const QUIET_TURN = 0.15;
const BUSY_TURN = 0.6;

/** The default sampler. Each step is one sweep of all its moves. */
export function collapsedKernel(
  problem: SparseProblem,
  effort = EFFORT,
): Kernel<RegressionPosition> {
  let sweep: Sweep | undefined;
  return {
    init: () => undefined,
    step: (position, _, random, context) =>
      (sweep ??= new Sweep(problem, effort)).run(position, random, context),
  };
}

class Sweep {
  private current: Structure;
  private proposed: Structure;
  private readonly target: Target;
  private readonly levels: LevelProposal;
  private readonly segmenter: Segmenter;
  private readonly reexplanation: Reexplanation;
  private readonly levelShifts: LevelShifts;
  private readonly candidates: Candidates[];
  private readonly moves: Move[];
  private readonly tries: Float64Array;
  /** Of the current structure: its log density, or during local moves its log weight. */
  private score = 0;
  private accepted = 0;
  private tried = 0;

  constructor(
    problem: SparseProblem,
    private readonly effort: Effort,
  ) {
    const { slots, changes, data } = problem;
    const candidates = (this.candidates = changes.map((_, j) => new Candidates(data, j)));
    this.current = new Structure(slots, changes);
    this.proposed = new Structure(slots, changes);
    this.target = new Target(problem);
    this.levels = new LevelProposal(this.target);
    this.segmenter = new Segmenter(this.target, candidates);
    this.reexplanation = new Reexplanation(problem, this.segmenter);
    this.levelShifts = new LevelShifts(problem, this.segmenter);
    const resiting = new Resiting(this.target, this.levels, this.segmenter.gaps, candidates);
    this.moves = [...localMoves(problem, candidates), resiting];
    this.tries = Float64Array.from(
      this.moves,
      ({ name }) => effort[name] * Math.min(slots, MOST_SLOTS),
    );
  }

  run(position: RegressionPosition, random: Random, context: StepContext): number {
    const { effort } = this;
    const { slots, count } = this.current;
    const repeat = (mean: number, move: () => void): void => {
      for (let left = mean - random.uniform(); left > 0; left--) move();
    };
    this.accepted = this.tried = 0;
    this.current.load(position, random);

    this.score = this.target.logDensity(this.current, context);
    repeat(slots > 0 ? effort.resegment : 0, () =>
      this.resegmentParameters(false, random, context),
    );
    repeat(effort.resegmentWindow * slots, () => this.resegmentParameters(true, random, context));
    repeat(effort.walk, () => this.judge(walkLevel(this.fork(), random), random, context));

    this.score = this.levels.weigh(this.current, context);
    repeat(sum(this.tries), () => this.moveLocally(random, context));
    repeat(effort.reexplain * Math.min(slots, MOST_SLOTS) * count, () => {
      if (this.reexplanation.choose(this.current, context.rows, random))
        this.leap(this.reexplanation, random, context);
    });
    repeat(slots > 0 && count > 2 ? effort.levelShifts : 0, () =>
      this.leap(this.levelShifts, random, context),
    );
    repeat(effort.levels, () =>
      this.decide(this.levels.redraw(this.fork(), random, context), 0, random),
    );

    this.current.store(position);
    return this.accepted / Math.max(1, this.tried);
  }

  /**
   * The variance always has a turn. A coefficient's chance of one depends only on the other
   * coefficients' marks, which its move leaves alone, so the choice needs no correction.
   */
  private resegmentParameters(inWindow: boolean, random: Random, context: StepContext): void {
    const width = this.current.count - 1;
    const turns = Math.min(width, COEFFICIENT_TURNS);
    const offset = random.integer(width);
    for (let turn = 0; turn <= turns; turn++) {
      const j = turn === turns ? width : (offset + turn) % width;
      const quiet = j < width && width > 1 && !this.current.otherCoefficientBreaks(j);
      if (j < width && width > 1 && random.uniform() >= (quiet ? QUIET_TURN : BUSY_TURN)) continue;
      const window = inWindow
        ? somewhere(this.candidates[j], context.rows, random)
        : everywhere(context.rows);
      this.judge(
        resegment(this.segmenter, this.fork(), j, window, random, context),
        random,
        context,
      );
    }
  }

  private moveLocally(random: Random, context: StepContext): void {
    const move = this.moves[random.categorical(this.tries)];
    const slot = random.integer(this.current.slots);
    const readiness = move.readiness(this.current, slot);
    if (readiness === 0 || random.uniform() >= readiness) return;
    const proposed = this.fork();
    const logRatio = move.propose(proposed, slot, context, random);
    if (Number.isNaN(logRatio)) return;
    const logReadiness = Math.log(move.readiness(proposed, slot) / readiness);
    if (!proposed.order(context.rows)) return;
    this.decide(this.levels.redraw(proposed, random, context), logRatio + logReadiness, random);
  }

  /** A move whose way back depends on the new levels. */
  private leap(move: Reexplanation | LevelShifts, random: Random, context: StepContext): void {
    const { current, proposed } = this;
    const forth = move.propose(this.fork(), random, context);
    const score = Number.isNaN(forth) ? NaN : this.levels.redraw(proposed, random, context);
    if (!(score > -Infinity)) return;
    this.decide(score, move.logReturn(current, proposed, random, context) - forth, random);
  }

  private fork(): Structure {
    this.proposed.copy(this.current);
    return this.proposed;
  }

  /** Decides on a proposal that brings its own levels. */
  private judge(logRatio: number, random: Random, context: StepContext): void {
    const score = Number.isNaN(logRatio) ? NaN : this.target.logDensity(this.proposed, context);
    this.decide(score, logRatio, random);
  }

  private decide(score: number, logRatio: number, random: Random): void {
    this.tried++;
    if (!random.accept(score - this.score + logRatio)) return;
    const { current } = this;
    this.current = this.proposed;
    this.proposed = current;
    this.score = score;
    this.accepted++;
  }
}
