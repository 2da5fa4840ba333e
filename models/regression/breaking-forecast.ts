// The part of a regression's forecast in which it breaks again.
import {
  LinearForecaster,
  type Durations,
  type Particles,
  type Random,
  type Series,
} from 'breakwise';
import { sum } from 'breakwise/numerics';
import { systematicResample } from 'breakwise/samplers';
import { breakChance, drawBreakSteps } from '../sequential/future-breaks.js';
import type { RegressionData } from './data.js';
import type { RegressionPosition } from './posterior.js';
import { EXPLOSIVE, inSeriesUnits } from './last-regime.js';

/** How a regression goes on after its last row. */
export interface FutureRegimes {
  durations: Durations;
  /** The row of the latest break at which some parameter broke, or 0. */
  lastBreak(position: RegressionPosition): number;
  /** The regime after `last`, from the prior given that it is a break. */
  next(last: Float64Array, random: Random): Float64Array;
}

/** Gaussians to be mixed. */
export interface Components {
  weights: number[];
  means: number[];
  sds: number[];
}

/** Paths that break, at each horizon: this share of the draws, within limits. */
const PATHS = { share: 0.25, fewest: 200, most: 2000 };
/**
 * The priors allow explosive regimes, and Chib's has no finite mean variance. So a future regime is
 * drawn again if its shocks add up explosively over this many rows, or if its variance is more than
 * this many times that of the sample's last.
 */
const PROBED_ROWS = 25;
const MOST_VARIANCE_RATIO = 100;
const MOST_DRAWS = 200;

export class BreakingForecaster {
  private readonly ages: number[];
  private readonly probe: LinearForecaster;

  constructor(
    private readonly data: RegressionData,
    private readonly future: FutureRegimes,
    private readonly positions: Particles<RegressionPosition>['positions'],
    private readonly forecaster: LinearForecaster,
    series: Series,
  ) {
    const rows = series.values.length - data.design.lags;
    this.ages = positions.map((position) => rows - future.lastBreak(position));
    this.probe = new LinearForecaster(data.mean, series, PROBED_ROWS);
  }

  /** Moves the probability of a break within the horizon from the draws' components to new ones. */
  addTo(mixture: Components, horizon: number, random: Random): void {
    const { data, future, positions, ages } = this;
    const breaking = Float64Array.from(ages, (age, i) => {
      return mixture.weights[i] * breakChance(future.durations, age, horizon);
    });
    breaking.forEach((weight, i) => (mixture.weights[i] -= weight));
    const total = sum(breaking);
    if (!(total > 0)) return;
    const count = Math.min(
      PATHS.most,
      Math.max(PATHS.fewest, Math.ceil(PATHS.share * ages.length)),
    );
    for (const i of systematicResample(
      breaking.map((weight) => weight / total),
      count,
      random,
    )) {
      const starts = drawBreakSteps(future.durations, ages[i], horizon, random);
      const regimes = this.drawRegimes(
        positions[i].levels.subarray(-data.width - 1),
        starts.length,
        random,
      );
      const bySteps = new Array<Float64Array>(horizon).fill(regimes[0]);
      starts.forEach((start, k) => bySteps.fill(regimes[k + 1], start));
      const { mean, variance } = this.forecaster.across(bySteps);
      mixture.weights.push(total / count);
      mixture.means.push(mean);
      mixture.sds.push(Math.sqrt(variance));
    }
  }

  /** The sample's last regime and `count` later ones, in the series' units. */
  private drawRegimes(last: Float64Array, count: number, random: Random): Float64Array[] {
    const { data, future, probe } = this;
    const growthOf = (levels: Float64Array): number => {
      probe.run(inSeriesUnits(data, levels));
      return probe.varianceFactor(PROBED_ROWS);
    };
    const mostGrowth = EXPLOSIVE * growthOf(last);
    const after = (before: Float64Array): Float64Array => {
      for (let draws = 0; draws < MOST_DRAWS; draws++) {
        const next = future.next(before, random);
        const ratio = next[data.width] / last[data.width];
        if (ratio <= MOST_VARIANCE_RATIO && growthOf(next) <= mostGrowth) return next;
      }
      // With many lags, hardly any draw is stable. The lags then keep their coefficients.
      const next = future.next(before, random);
      next.set(before.subarray(1, data.width), 1);
      return next.with(
        data.width,
        Math.min(next[data.width], MOST_VARIANCE_RATIO * last[data.width]),
      );
    };
    const regimes = [last];
    for (let k = 0; k < count; k++) regimes.push(after(regimes[k]));
    return regimes.map((levels) => inSeriesUnits(data, levels));
  }
}
