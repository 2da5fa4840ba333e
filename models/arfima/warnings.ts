import { closeRival } from 'breakwise/numerics';
import type { ArfimaState } from './estimate.js';
import { processAt } from './process.js';
import { mimicsNonstationary } from './unit-root.js';

export const NOT_CONVERGED =
  'The optimiser did not converge to a strict maximum, so these estimates may be wrong. AR and MA ' +
  'roots may cancel, or the series may trend: try a lower order, or its differences.';

export function modeWarnings({ modes, order, process }: ArfimaState, rows: number): string[] {
  const [best, ...rivals] = modes.minima;
  const others = rivals.map(({ point, value }) => {
    const other = processAt(point, order);
    return { d: other.d, lead: best.value - value, mimic: mimicsNonstationary(other, rows) };
  });
  const higher = others.find(({ lead, mimic }) => mimic && lead > 0);
  const close = closeRival(modes);
  const warnings: string[] = [];
  if (mimicsNonstationary(process, rows)) {
    warnings.push(`The estimate has ${mimicry(process.d)}. Consider the series' differences.`);
  }
  if (higher) {
    warnings.push(
      `The log-likelihood is ${higher.lead.toFixed(2)} higher at a mode with ${mimicry(higher.d)}. ` +
        'That mode was passed over: choose mode "highest" to take it.',
    );
  }
  if (close) {
    warnings.push(
      `The log-likelihood is only ${(close.value - best.value).toFixed(2)} lower at another mode, with ` +
        `d = ${processAt(close.point, order).d.toFixed(3)}. The standard errors do not allow for it.`,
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
  { order: [p], process, modes }: ArfimaState,
  held: boolean[],
): string[] {
  const { point } = modes.minima[0];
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
