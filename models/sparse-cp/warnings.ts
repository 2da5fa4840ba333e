import { BreakColumns, derive, pooled, type BreakLayout, type Draws } from 'breakwise';
import { average } from 'breakwise/numerics';
import type { RegressionData } from '../regression/data.js';

export function sparseWarnings(data: RegressionData, layout: BreakLayout, draws: Draws): string[] {
  const columns = new BreakColumns(layout);
  const { slots } = columns;
  const share = (holds: (values: Float64Array, at: number) => boolean): number =>
    average(pooled(derive(draws, 'share', (values, at) => +holds(values, at))));
  const floor = 100 * data.noiseFloor * data.scaling.scale ** 2;
  const full = share((values, at) => columns.breakCount(values, at) === slots);
  const noiseless = share((values, at) => {
    const first = at + columns.level(0, data.width);
    return values.subarray(first, first + slots + 1).some((variance) => variance < floor);
  });

  const warnings: string[] = [];
  if (slots > 0 && full >= 0.05) {
    warnings.push(
      `All ${slots} breaks are in use in ${Math.round(100 * full)}% of the draws, so the series ` +
        'may have more. Raise --max-breaks.',
    );
  }
  if (noiseless >= 0.5) {
    warnings.push(
      'One regime has no noise at all, as when a value is repeated. Its variance means nothing, ' +
        'and it can use up several breaks. Remove those rows.',
    );
  }
  return warnings;
}
