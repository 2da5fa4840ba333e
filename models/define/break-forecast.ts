import type { Posterior, Random } from 'breakwise';
import { countBelow } from 'breakwise/numerics';
import { breakChance, drawBreakSteps } from '../sequential/future-breaks.js';
import type { BreakSpec } from './break-definition.js';
import type { BreakPosition } from './break-position.js';
import type { BreakPrior } from './break-prior.js';
import { predictRows } from './forecast/predict.js';
import type { Scenario } from './forecast/tracer.js';
import type { LevelLikelihood } from './level-likelihood.js';

type Given = Record<string, number>;

/** Forecasts of a user's break model: in its last regime, or allowing for more breaks. */
export function breakForecaster(
  { definition, durations }: BreakSpec,
  prior: BreakPrior,
  likelihood: LevelLikelihood,
): Posterior<BreakPosition>['predict'] {
  const { width } = prior;
  const named = (levels: Float64Array, at: number): Given => ({
    ...likelihood.valuesAt(levels, at),
  });

  const staying = ({ count, levels }: BreakPosition): Scenario<Given> => {
    const last = named(levels, count * width);
    return { weight: 1, at: () => last };
  };
  /** Breaks are rare, so every draw gets a path with one, weighted by its probability. */
  const eitherWay = (
    position: BreakPosition,
    rows: number,
    steps: number,
    random: Random,
  ): Scenario<Given>[] => {
    const { count, breaks } = position;
    const age =
      rows - (breaks.findLast((_, k) => k < count && prior.maskAt(position, k) !== 0) ?? 0);
    const starts = drawBreakSteps(durations, age, steps, random);
    const levels = new Float64Array((starts.length + 1) * width);
    levels.set(position.levels.subarray(count * width, (count + 1) * width));
    const regimes = [0, ...starts].map((_, k) => {
      if (k > 0) prior.drawRegime(levels, k * width, random, true);
      return named(levels, k * width);
    });
    const weight = breakChance(durations, age, steps);
    return [
      { ...staying(position), weight: 1 - weight },
      { weight, at: (step) => regimes[countBelow(starts, step + 1)] },
    ];
  };

  return (particles, request, random) => {
    const rows = request.series.values.length - likelihood.byRow.data.lags;
    const mayBreak = request.futureBreaks && prior.slots > 0;
    return predictRows<BreakPosition, Given>(
      {
        definition,
        rowDensity: (parameters, data, t) => () => definition.logLikelihood(parameters, data, t),
        scenarios: (position, steps) =>
          mayBreak ? eitherWay(position, rows, steps, random) : [staying(position)],
      },
      particles,
      request,
      random,
    );
  };
}
