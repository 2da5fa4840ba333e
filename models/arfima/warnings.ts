import { closeRival, type Minimum } from 'breakwise/numerics';
import type { ArfimaState } from './estimate.js';
import { processAt } from './process.js';
import { mimicsNonstationary } from './solution.js';

export function warningsFor(
  { chosen, passedOver, order, process }: ArfimaState,
  { converged, held, rows }: { converged: boolean; held: boolean[]; rows: number },
): string[] {
  const [best] = chosen.minima;
  const gap = ({ value }: Minimum): string => Math.abs(value - best.value).toFixed(2);
  const memory = ({ point }: Minimum): number => processAt(point, order).d;
  const mimicry = (d: number): string =>
    `d = ${d.toFixed(3)} and an AR root next to one, which together mimic a non-stationary ` +
    `d = ${(d + 1).toFixed(3)}`;
  const edge = (from: number, to?: number): string | false => {
    if (held.slice(from, to).includes(true)) return 'on';
    return best.point.subarray(from, to).some((x) => Math.abs(Math.tanh(x)) > 0.995) && 'near';
  };
  const [ar, ma] = [edge(1, 1 + order[0]), edge(1 + order[0])];
  const close = closeRival(chosen);
  const bound =
    process.d > 0
      ? '0.5. The series may not be stationary: consider its differences.'
      : '-0.5. The series may be over-differenced, or an AR root may be standing in for d.';
  return [
    !converged &&
      'The optimiser did not converge to a strict maximum, so these estimates may be wrong. AR and MA ' +
        'roots may cancel, or the series may trend: try a lower order, or its differences.',
    mimicsNonstationary(process, rows) &&
      `The estimate has ${mimicry(process.d)}. Consider the series' differences.`,
    passedOver &&
      `The log-likelihood is ${gap(passedOver)} higher at a mode with ${mimicry(memory(passedOver))}. ` +
        'It was passed over: --mode highest takes it.',
    close &&
      `The log-likelihood is only ${gap(close)} lower at another mode, with ` +
        `d = ${memory(close).toFixed(3)}. The standard errors do not allow for it.`,
    Math.abs(process.d) > 0.49 && `d ended ${held[0] ? 'on' : 'near'} its bound of ${bound}`,
    ar &&
      `The AR part ended ${ar} the bound of stationarity. The series may have a unit root: ` +
        'consider its differences.',
    ma &&
      `The MA part ended ${ma} the bound of invertibility. The series may be over-differenced, ` +
        'or the order too high.',
  ].filter((warning) => typeof warning === 'string');
}
