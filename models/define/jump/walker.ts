import type { Random } from 'breakwise';
import type { BreakPosition } from '../break-position.js';
import type { BreakPrior } from '../break-prior.js';
import { logPriorOf, scoreSegments, totalScore } from './density.js';
import type { Ground } from './local-fit.js';
import { Moves } from './moves.js';
import { Regimes } from './regimes.js';
import type { Surface } from './surface.js';

export type Move = 'jump' | 'flip' | 'redraw' | 'walk' | 'nudge';

/** The surfaces of one step. `rough` guides, and `exact` decides. */
export interface Terrain {
  exact: Ground;
  rough: Ground;
}

/** Carries a state through Metropolis-Hastings moves. It holds nothing from one `begin` to the next. */
export class Walker {
  state: Regimes;
  proposed = 0;
  accepted = 0;
  /** The end of an excursion, and the candidate of a move. */
  private ahead: Regimes;
  private candidate: Regimes;
  private readonly moves: Moves;

  constructor(private readonly prior: BreakPrior) {
    this.state = new Regimes(prior);
    this.ahead = new Regimes(prior);
    this.candidate = new Regimes(prior);
    this.moves = new Moves(prior);
  }

  begin(position: BreakPosition, rows: number, { exact, rough }: Terrain): void {
    const { state } = this;
    this.proposed = this.accepted = 0;

    state.load(position, rows);
    state.logPrior = logPriorOf(this.prior, state);
    if (exact.exponent === 0) return;
    scoreSegments(exact.surface, state);
    scoreSegments(rough.surface, state);
  }

  /** One move, proposed from `guide` and judged on the true likelihood. */
  move(move: Move, guide: Ground, { exact, rough }: Terrain, random: Random): void {
    const { state, candidate } = this;
    this.proposed++;
    if (!this.tryMove(move, state, guide, exact.surface, random)) return;
    if (exact.exponent > 0) scoreSegments(rough.surface, candidate, state);
    this.state = candidate;
    this.candidate = state;
    this.accepted++;
  }

  /**
   * A run of moves judged on the rough surface alone, and then kept or undone as a whole by the
   * ratio of true to rough likelihood at its two ends (Liu's surrogate transitions). The target is
   * unchanged, and most proposals never cost a pass over the rows.
   */
  excursion(
    length: number,
    pick: (random: Random) => Move,
    { exact, rough }: Terrain,
    random: Random,
  ): void {
    const { state } = this;
    let accepted = 0;
    for (let i = 0; i < length; i++) {
      if (
        !this.tryMove(pick(random), accepted > 0 ? this.ahead : state, rough, rough.surface, random)
      )
        continue;
      [this.ahead, this.candidate] = [this.candidate, this.ahead];
      accepted++;
    }
    this.proposed += length;
    if (accepted === 0) return;
    const { ahead } = this;
    if (exact.exponent > 0) {
      const errorAhead =
        scoreSegments(exact.surface, ahead, state) - totalScore(rough.surface, ahead);
      const errorHere = totalScore(exact.surface, state) - totalScore(rough.surface, state);
      if (!random.accept(exact.exponent * (errorAhead - errorHere))) return;
    }
    this.state = ahead;
    this.ahead = state;
    this.accepted += accepted;
  }

  /** Builds the candidate, and decides on it by `judge`. */
  private tryMove(
    move: Move,
    from: Regimes,
    guide: Ground,
    judge: Surface,
    random: Random,
  ): boolean {
    const { candidate, moves } = this;
    candidate.copy(from);
    let logRatio =
      move === 'nudge'
        ? moves.nudge(candidate, random)
        : moves[move](from, candidate, guide, random);
    if (!(logRatio > -Infinity)) return false;
    candidate.settle();
    candidate.logPrior = logPriorOf(this.prior, candidate);
    if (!Number.isFinite(candidate.logPrior)) return false;
    logRatio += candidate.logPrior - from.logPrior;
    if (guide.exponent > 0) {
      logRatio +=
        guide.exponent * (scoreSegments(judge, candidate, from) - totalScore(judge, from));
    }
    return random.accept(logRatio);
  }
}
