import {
  checkInteger,
  checkSeed,
  limits,
  horizonsAt,
  scoreForecasts,
  windowAt,
  type ForecastingOptions,
  type ScoredForecast,
  type Series,
  type Walk,
  type WalkPlan,
} from 'breakwise';
import {
  checkSegmentable,
  exactLastBreak,
  followSegmentation,
  segmentExactly,
} from 'breakwise/samplers';
import { predictRegression } from '../regression/forecast.js';
import type { RegressionPosition } from '../regression/posterior.js';
import { predictionRandom } from '../sequential/predict.js';
import { checkSequentialPlan, particlesOfWalk, reportOrigin } from '../sequential/walk.js';
import { ceilingWarnings } from './checks.js';
import { Collapsed } from './collapsed.js';
import { evidenceOf, highest, type ProblemSource } from './evidence.js';
import { regressionSegments } from './exact.js';
import { futureRegimes } from './problem.js';

/** The numbers of breaks that a walk considers. */
export interface Counts {
  most: number;
  /** Default: at each origin, the number with the highest evidence. */
  fixed?: number;
}

/**
 * A backtest from the exact posterior. Each origin adds one row to the forward table, and draws the
 * last regime afresh. `source` must take its units from the first window.
 */
export async function walkExactly(
  source: ProblemSource,
  { most, fixed }: Counts,
  series: Series,
  plan: WalkPlan,
  options: ForecastingOptions,
): Promise<Walk> {
  const warnings = new Set(checkSequentialPlan(plan));
  if ((options.sampler ?? 'exact') !== 'exact')
    warnings.add('Its backtest is exact, whatever --sampler says.');
  const {
    futureBreaks = false,
    chains = 4,
    executor,
    workers,
    signal,
    onProgress,
    onNote,
  } = options;
  const draws =
    checkInteger('chains', chains, { min: 1, max: limits.chains }) * particlesOfWalk(options);
  const weights = new Float64Array(draws).fill(1 / draws);
  const seed = checkSeed(options.seed);

  const problem = source.problem(series);
  const { data } = problem;
  checkSegmentable(most, data.design.y.length);
  const running = { maxBreaks: most, executor, workers, signal, onProgress, onNote };
  const first = windowAt(series, plan, plan.firstOrigin);
  const follow = followSegmentation(await segmentExactly(source, first, running));
  const whole = regressionSegments(problem);
  const collapsed = new Collapsed(problem);
  const future = futureRegimes(problem);

  const forecasts: ScoredForecast[] = [];
  for (let origin = plan.firstOrigin; origin <= plan.lastOrigin; origin++) {
    const rows = origin - data.design.lags;
    const segments = { ...whole, rows };
    const segmentation = follow(segments);
    const evidence = evidenceOf(segmentation, 0);
    const drawStart = exactLastBreak(segments, segmentation, fixed ?? highest(evidence).breaks);
    const random = predictionRandom(seed, origin);
    // A forecast reads the last regime alone.
    const positions = Array.from(weights, (): RegressionPosition => {
      const [start, levels] = [drawStart(random), new Float64Array(data.width + 1)];
      collapsed.drawRegime(start, rows, random, levels, 0);
      return { breaks: Int32Array.of(start), levels };
    });
    const request = {
      series: windowAt(series, plan, origin),
      horizons: horizonsAt(plan, origin),
      futureBreaks,
    };
    const prediction = predictRegression(data, future, { positions, weights }, request, random);
    forecasts.push(...scoreForecasts(prediction.predictives, series, plan, origin));
    const ceiling = fixed === undefined ? ceilingWarnings({ evidence }) : [];
    for (const warning of [...ceiling, ...(prediction.warnings ?? [])]) warnings.add(warning);
    await reportOrigin(plan, origin, options);
  }
  return { forecasts, warnings: [...warnings], seed };
}
