import { checkVaries, InputError } from 'breakwise';
import { followModes, searchedModes, type Modes } from 'breakwise/numerics';
import { ProfileLikelihood } from './likelihood.js';
import { fewestRows, type Candidate } from './order.js';
import { processAt, type Order, type Process } from './process.js';
import { confirmBest, findModes } from './search.js';
import { handicapFor, type ModeChoice } from './unit-root.js';

export interface ArfimaState {
  order: Order;
  modes: Modes;
  process: Process;
  mean: number;
  variance: number;
  /** The orders that were compared, if BIC chose this one. */
  grid?: Candidate[];
}

export function checkValues(values: Float64Array, order: Order): void {
  if (values.length < fewestRows(order)) {
    throw new InputError(
      `Too few rows: ARFIMA(${order[0]},d,${order[1]}) needs at least ${fewestRows(order)}, and ` +
        `the series has ${values.length}. Use more rows or a lower order.`,
    );
  }
  checkVaries(values);
}

/** A full search at one order. */
export function estimateOrder(values: Float64Array, order: Order, mode: ModeChoice): ArfimaState {
  const likelihood = new ProfileLikelihood(values, order);
  const minima = confirmBest(likelihood, findModes(likelihood, mode));
  return stateOf(likelihood, searchedModes(minima, values));
}

/** The order with the lowest BIC. */
export function estimateBest(values: Float64Array, grid: Candidate[]): ArfimaState {
  const best = grid.reduce((least, next) => (next.bic < least.bic ? next : least));
  const likelihood = new ProfileLikelihood(values, best.order);
  const minima = confirmBest(likelihood, best.minima);
  return { ...stateOf(likelihood, searchedModes(minima, values)), grid };
}

/** The estimate from that of an earlier window, at the same order. Undefined if a search is due. */
export function estimateFrom(
  values: Float64Array,
  previous: ArfimaState,
  mode: ModeChoice,
): ArfimaState | undefined {
  const likelihood = new ProfileLikelihood(values, previous.order);
  const handicap = handicapFor(mode, previous.order, values.length);
  const modes = followModes(likelihood.problem('forward'), previous.modes, values, handicap);
  return modes && stateOf(likelihood, modes);
}

function stateOf(likelihood: ProfileLikelihood, modes: Modes): ArfimaState {
  const { order } = likelihood;
  const process = processAt(modes.minima[0].point, order);
  const { mean, variance } = likelihood.profile(process);
  return { order, modes, process, mean, variance };
}
