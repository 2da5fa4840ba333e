import {
  CancelledError,
  checkInteger,
  horizonsAt,
  InputError,
  sample,
  sampleOptionsOf,
  scoreForecasts,
  windowAt,
  withExecutor,
  type ForecastingOptions,
  type PosteriorSource,
  type ScoredForecast,
  type Series,
  type Walk,
  type WalkPlan,
} from 'breakwise';
import { converged } from 'breakwise/diagnostics';
import { ParticleSequence } from 'breakwise/samplers';
import { setImmediate } from 'node:timers/promises';
import { predictFrom } from './predict.js';

const PARTICLES = 250;
/** The runs are compared after each move. A forecast needs far less precision than a fit. */
const AGREEMENT = { rhat: 1.1, ess: 40 };
const MOST_EXTRA_MOVES = 8;

/** A backtest in one pass: a fit to the first window, and then particles that absorb each row. */
export async function walkSequentially(
  model: PosteriorSource,
  series: Series,
  plan: WalkPlan,
  options: ForecastingOptions,
): Promise<Walk> {
  const warnings = new Set(checkSequentialPlan(plan));
  const { futureBreaks = false, signal, onNote } = options;
  const particles = particlesOfWalk(options);

  return withExecutor(options, Infinity, async (executor) => {
    let state: unknown;
    const fit = await sample(model, windowAt(series, plan, plan.firstOrigin), {
      ...sampleOptionsOf(options),
      executor,
      onState: (latest) => (state = latest),
    });
    const sequence = new ParticleSequence(
      model,
      series,
      { fit, state },
      { executor, particles, signal, onNote },
    );
    if (!sequence.posterior.absorb)
      throw new InputError('It cannot absorb new rows, so it has no backtest.');
    for (const warning of fit.warnings) warnings.add(`In the first window: ${warning}`);

    const forecasts: ScoredForecast[] = [];
    const doubts: number[] = [];
    let checks = 0;
    for (let origin = plan.firstOrigin; origin <= plan.lastOrigin; origin++) {
      if (origin > plan.firstOrigin && (await sequence.absorb())) {
        checks++;
        if (!(await reachAgreement(sequence))) doubts.push(origin);
      }
      const request = {
        series: windowAt(series, plan, origin),
        horizons: horizonsAt(plan, origin),
        futureBreaks,
      };
      const prediction = predictFrom(
        model,
        sequence.posterior,
        sequence.particles(),
        request,
        fit.seed,
      );
      forecasts.push(...scoreForecasts(prediction.predictives, series, plan, origin));
      for (const warning of prediction.warnings ?? []) warnings.add(warning);
      await reportOrigin(plan, origin, options);
    }
    if (doubts.length > 0) {
      warnings.add(
        `The independent runs disagreed at ${doubts.length} of ${checks} checks, first at row ${doubts[0]}. Use more particles.`,
      );
    }
    const trusted = fit.converged && doubts.length <= 0.1 * checks;
    return { forecasts, converged: trusted, warnings: [...warnings], seed: fit.seed };
  });
}

/** Moves the particles again while the runs disagree. Resolves to whether they came to agree. */
async function reachAgreement(sequence: ParticleSequence): Promise<boolean> {
  for (let extra = 0; !sequence.assess(converged(AGREEMENT)).converged; extra++) {
    if (extra === MOST_EXTRA_MOVES) return false;
    await sequence.move();
  }
  return true;
}

/** The particles of each independent run. */
export function particlesOfWalk({ particles = PARTICLES }: ForecastingOptions): number {
  return checkInteger('particles', particles, { min: 20, max: 1e6 });
}

/** Reports an origin as done, and lets a signal through. */
export async function reportOrigin(
  { firstOrigin, lastOrigin }: WalkPlan,
  origin: number,
  { onProgress, signal }: ForecastingOptions,
): Promise<void> {
  const total = lastOrigin - firstOrigin + 1;
  onProgress?.({ phase: 'forecasting', done: origin - firstOrigin + 1, total });
  await setImmediate();
  if (signal?.aborted) throw new CancelledError();
}

/** Refuses what one pass cannot do, and returns warnings on what it ignores. */
export function checkSequentialPlan({ window, scheme, refitEvery }: WalkPlan): string[] {
  if (window !== 'expanding') {
    throw new InputError(
      'It learns from every row so far, so it takes no rolling window. Use --window expanding.',
    );
  }
  if (scheme !== 'iterated')
    throw new InputError('It is not re-estimated on its own forecasts. Use the iterated scheme.');
  return refitEvery > 1 ? ['It is updated at every row, whatever --refit-every says.'] : [];
}
