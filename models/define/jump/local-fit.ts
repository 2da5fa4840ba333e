import type { Random } from 'breakwise';
import { logDiagonal, solveLower, solveUpper, studentTLogPdf } from 'breakwise/numerics';
import type { BreakPrior } from '../break-prior.js';
import { dampedCholesky, Expansion } from '../differences.js';
import { Regimes } from './regimes.js';
import type { Scan } from './scan.js';
import { pilotAt, type Pilot } from './pilot.js';
import type { Surface } from './surface.js';

/** The runs that a move redraws: those of some parameters, on either side of a few rows. */
export class Reach {
  /** As bits. */
  parameters = 0;
  readonly rows = new Int32Array(4);
  count = 0;

  /** Whether the run of rows from `from` to `to` − 1 holds one of the rows, or ends at one. */
  touches(from: number, to: number): boolean {
    for (let i = 0; i < this.count; i++)
      if (this.rows[i] >= from && this.rows[i] <= to) return true;
    return false;
  }
}

/** What proposals are made from. */
export interface Ground {
  surface: Surface;
  pilot: Pilot;
  scan: Scan;
  exponent: number;
}

const MOST_ITERATIONS = 12;
/** Newton's method stops once its step is this short, in squared standard deviations. */
const CLOSE_ENOUGH = 2;
/** Proposals have Student t shocks, because the fit's tails are too thin for short regimes. */
const DF = 8;

/**
 * Laplace's approximation to the conditional of the levels within a reach, with Gaussians standing
 * in for their priors. It never depends on those levels' present values, so it can be evaluated
 * for the way back from a move as well as for the way there.
 */
export class LocalFit {
  private size = 0;
  /** Where each free level is among a state's values, and the free level behind each value, or −1. */
  private readonly heads: Int32Array;
  private readonly owners: Int32Array;
  private readonly mean: Float64Array;
  /** The Cholesky factor of the precision. */
  private readonly factor: Float64Array;
  private readonly gradient: Float64Array;
  private readonly curvature: Float64Array;
  private readonly step: Float64Array;
  private readonly expansion: Expansion;
  private readonly trial: Regimes;
  private isQuadratic = false;
  private readonly logPeak = studentTLogPdf(0, DF);

  constructor(private readonly prior: BreakPrior) {
    const most = prior.width * Math.min(prior.slots + 1, 8);
    this.heads = new Int32Array(most);
    this.owners = new Int32Array((prior.slots + 1) * prior.width);
    this.mean = new Float64Array(most);
    this.gradient = new Float64Array(most);
    this.step = new Float64Array(most);
    this.factor = new Float64Array(most * most);
    this.curvature = new Float64Array(most * most);
    this.expansion = new Expansion(prior.width);
    this.trial = new Regimes(prior);
  }

  fit(state: Regimes, reach: Reach, { surface, pilot, exponent }: Ground): void {
    this.trial.copy(state);
    this.freeLevels(reach, pilot);
    // Where the likelihood is impossible at the pilot, the priors alone must guide.
    if (!this.climb(surface, exponent)) this.climb(surface, 0);
  }

  /** Sets the free levels of the state to a draw, and returns its log density. */
  draw(state: Regimes, random: Random): number {
    const { size, step } = this;
    for (let i = 0; i < size; i++)
      step[i] = random.normal() * Math.sqrt(DF / 2 / random.gamma(DF / 2));
    const logDensity = this.logDensityOfShocks();
    solveUpper(this.factor, size, step);
    for (let i = 0; i < size; i++) state.values[this.heads[i]] = this.mean[i] + step[i];
    return logDensity;
  }

  logDensity({ values }: Regimes): number {
    const { size, step, factor, heads, mean } = this;
    for (let j = 0; j < size; j++) {
      step[j] = 0;
      for (let i = j; i < size; i++) step[j] += factor[i * size + j] * (values[heads[i]] - mean[i]);
    }
    return this.logDensityOfShocks();
  }

  /** Adds to the free levels a symmetric shock, `scale` times the fit's own spread. */
  shake(state: Regimes, scale: number, random: Random): void {
    const { size, step } = this;
    for (let i = 0; i < size; i++) step[i] = (scale * random.normal()) / Math.sqrt(size);
    solveUpper(this.factor, size, step);
    for (let i = 0; i < size; i++) state.values[this.heads[i]] += step[i];
  }

  private logDensityOfShocks(): number {
    const { size, step } = this;
    let total = logDiagonal(this.factor, size) + size * this.logPeak;
    for (let i = 0; i < size; i++) total -= 0.5 * (DF + 1) * Math.log1p(step[i] ** 2 / DF);
    return total;
  }

  /** Numbers the runs within reach, and starts each at the pilot's level in its middle. */
  private freeLevels(reach: Reach, pilot: Pilot): void {
    const { trial, owners } = this;
    const { count, width, starts } = trial;
    owners.fill(-1);
    this.size = 0;
    for (let j = 0; j < width; j++) {
      if (((reach.parameters >> j) & 1) === 0) continue;
      for (let head = 0, end = 1; head < count; head = end++) {
        while (end < count && !trial.isHead(end, j)) end++;
        if (!reach.touches(starts[head], starts[end])) continue;
        for (let k = head; k < end; k++) owners[k * width + j] = this.size;
        this.mean[this.size] = pilot.levels[pilotAt(pilot, (starts[head] + starts[end]) >> 1) + j];
        this.heads[this.size++] = head * width + j;
      }
    }
  }

  /** Newton's method from `mean`, backing off from any step that loses. False if it could not begin. */
  private climb(surface: Surface, exponent: number): boolean {
    const { size, mean, step, factor } = this;
    let height = -Infinity;
    step.fill(0);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const reached = this.expand(surface, exponent);
      if (!(reached > height && reached < Infinity)) {
        if (iteration === 0) return false;
        for (let i = 0; i < size; i++) step[i] /= 4;
        continue;
      }
      if (!dampedCholesky(this.curvature, size, factor)) return false;
      height = reached;
      for (let i = 0; i < size; i++) {
        mean[i] += step[i];
        step[i] = this.gradient[i];
      }
      solveLower(factor, size, step);
      let distance = 0;
      for (let i = 0; i < size; i++) distance += step[i] ** 2;
      solveUpper(factor, size, step);
      if (this.isQuadratic || distance < CLOSE_ENOUGH) {
        for (let i = 0; i < size; i++) mean[i] += step[i];
        break;
      }
    }
    return true;
  }

  /** The objective at `mean` + `step`, with its gradient and curvature. NaN if they are not finite. */
  private expand(surface: Surface, exponent: number): number {
    const { size, trial } = this;
    for (let i = 0; i < size; i++) trial.values[this.heads[i]] = this.mean[i] + this.step[i];
    trial.settle();
    this.gradient.fill(0, 0, size);
    this.curvature.fill(0, 0, size * size);
    this.isQuadratic = true;
    let value = 0;
    for (let k = 0; k < trial.count; k++) {
      value += this.addPriors(k);
      if (exponent > 0) value += this.addLikelihood(k, surface, exponent);
    }
    for (let i = 0; i < size * size; i++) value += 0 * this.curvature[i];
    return value;
  }

  private addLikelihood(k: number, surface: Surface, exponent: number): number {
    const { size, owners, expansion } = this;
    const { active, size: width } = expansion;
    expansion.count = 0;
    for (let j = 0; j < width; j++) if (owners[k * width + j] >= 0) active[expansion.count++] = j;
    if (expansion.count === 0) return 0;
    if (!surface.expand(this.trial, k, expansion)) this.isQuadratic = false;
    for (let a = 0; a < expansion.count; a++) {
      const own = owners[k * width + active[a]];
      this.gradient[own] += exponent * expansion.gradient[active[a]];
      for (let b = 0; b < expansion.count; b++) {
        const other = owners[k * width + active[b]];
        this.curvature[own * size + other] +=
          exponent * expansion.curvature[active[a] * width + active[b]];
      }
    }
    return exponent * expansion.value;
  }

  /** Ties each level that heads segment k to its prior's centre or, if sparse, to the level before. */
  private addPriors(k: number): number {
    const { size, owners, gradient, curvature, trial } = this;
    const { width, parameters, changes } = this.prior;
    let value = 0;
    for (let j = 0, at = k * width; trial.masks[k] >> j !== 0; j++, at++) {
      if (!trial.isHead(k, j)) continue;
      const change = k > 0 ? changes?.[j] : undefined;
      const own = owners[at];
      const before = change ? owners[at - width] : -1;
      const precision = 1 / (change ?? parameters[j]).sd ** 2;
      const gap = trial.levels[at] - (change ? trial.levels[at - width] : parameters[j].centre);
      value -= 0.5 * precision * gap * gap;
      if (own >= 0) {
        gradient[own] -= precision * gap;
        curvature[own * size + own] += precision;
      }
      if (before >= 0) {
        gradient[before] += precision * gap;
        curvature[before * size + before] += precision;
      }
      if (own >= 0 && before >= 0) {
        curvature[own * size + before] -= precision;
        curvature[before * size + own] -= precision;
      }
    }
    return value;
  }
}
