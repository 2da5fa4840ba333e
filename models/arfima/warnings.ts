import { closeRival, type Minimum } from 'breakwise/numerics';
import type { ArfimaState } from './estimate.js';
import { processAt } from './process.js';
import { mimicsNonstationary } from './solution.js';

export const NOT_CONVERGED =
  'The optimiser did not converge to a strict maximum, so these estimates may be wrong. AR and MA ' +
  'roots may cancel, or the series may trend: try a lower order, or its differences.';

export function modeWarnings(
  { chosen, passedOver, order, process }: ArfimaState,
  rows: number,
): string[] {
  const gap = ({ value }: Minimum): string => Math.abs(value - chosen.minima[0].value).toFixed(2);
  const memory = ({ point }: Minimum): number => processAt(point, order).d;
  const close = closeRival(chosen);
  const warnings: string[] = [];
  if (mimicsNonstationary(process, rows)) {
    warnings.push(`The estimate has ${mimicry(process.d)}. Consider the series' differences.`);
  }
  if (passedOver) {
    warnings.push(
      `The log-likelihood is ${gap(passedOver)} higher at a mode with ${mimicry(memory(passedOver))}. ` +
        'It was passed over: --mode highest takes it.',
    );
  }
  if (close) {
    warnings.push(
      `The log-likelihood is only ${gap(close)} lower at another mode, with ` +
        `d = ${memory(close).toFixed(3)}. The standard errors do not allow for it.`,
    );
  }
  return warnings;
}

function mimicry(d: number): string {
  return (
    `d = ${d.toFixed(3)} and an AR root next to one, which together mimic a non-stationary ` +
    `d = ${(d + 1).toFixed(3)}`
  );
}

export function boundaryWarnings(
  { order: [p], process, chosen }: ArfimaState,
  held: boolean[],
): string[] {
  const { point } = chosen.minima[0];
  const edge = (from: number, to?: number): string | undefined => {
    if (held.slice(from, to).includes(true)) return 'on';
    return point.subarray(from, to).some((x) => Math.abs(Math.tanh(x)) > 0.995)
      ? 'near'
      : undefined;
  };
  const [ar, ma] = [edge(1, 1 + p), edge(1 + p)];
  const warnings: string[] = [];
  if (Math.abs(process.d) > 0.49) {
    const advice =
      process.d > 0
        ? '0.5. The series may not be stationary: consider its differences.'
        : '-0.5. The series may be over-differenced, or an AR root may be standing in for d.';
    warnings.push(`d ended ${held[0] ? 'on' : 'near'} its bound of ${advice}`);
  }
  if (ar) {
    warnings.push(
      `The AR part ended ${ar} the bound of stationarity. The series may have a unit root: ` +
        'consider its differences.',
    );
  }
  if (ma) {
    warnings.push(
      `The MA part ended ${ma} the bound of invertibility. The series may be over-differenced, ` +
        'or the order too high.',
    );
  }
  return warnings;
}
