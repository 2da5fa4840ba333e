import {
  blocking,
  checkChoice,
  checkInteger,
  checkOptions,
  defineEstimator,
  InputError,
  portable,
  type FrequentistFit,
  type Model,
} from 'breakwise';
import { describeArfima } from './describe.js';
import { checkValues, estimateBest, estimateOrder, type ArfimaState } from './estimate.js';
import { exactForecasts } from './forecast.js';
import { fitGrid } from './order.js';
import type { Order } from './process.js';
import { MODE_CHOICES } from './solution.js';

/** The options of `arfima`. */
export interface ArfimaOptions {
  /** The AR and MA orders, or `'auto'` for those with the lowest BIC. Default: `[1, 1]`. */
  order?: readonly [p: number, q: number] | 'auto';
  /** The largest p and q that `'auto'` tries. Default: 3. */
  maxOrder?: number;
  /**
   * `'stationary'`, the default, passes over a mode in which a unit AR root and a negative d mimic
   * d > ½, unless it is decisively the higher. `'highest'` takes the global maximum.
   */
  mode?: 'stationary' | 'highest';
}

const ORDERS = { min: 0, max: 24 };

/** ARFIMA(p, d, q) by exact Gaussian maximum likelihood. */
export const arfima = portable(
  'breakwise/models',
  'arfima',
  (options: ArfimaOptions = {}): Model<FrequentistFit> => {
    checkOptions('arfima', options, ['order', 'maxOrder', 'mode']);
    const { order = [1, 1], maxOrder } = options;
    const mode = checkChoice('mode', options.mode ?? 'stationary', MODE_CHOICES);
    const isAuto = order === 'auto';
    if (!isAuto && maxOrder !== undefined) {
      throw new InputError('maxOrder applies only to order "auto". Leave it out.');
    }
    const largest = checkInteger('The largest order', maxOrder ?? 3, ORDERS);
    const least: Order = isAuto ? [0, 0] : checkOrder(order);
    return defineEstimator<ArfimaState>({
      name: 'arfima',
      // BIC chooses the order on the first window. Later windows keep it.
      ...(isAuto && {
        async search({ values }, running) {
          checkValues(values, least);
          const candidates = await fitGrid({ values, maxOrder: largest, mode }, running);
          return blocking(running.signal, () => estimateBest(values, candidates));
        },
      }),
      estimate: ({ values }, previous, shift) =>
        estimateOrder(values, previous?.order ?? least, mode, previous, shift),
      converged: ({ chosen }) => chosen.minima[0].converged,
      describe: (state, { values }) => describeArfima(state, values),
      predict: (state, { values, cumulative }, horizons) =>
        exactForecasts(state.process, state, values, horizons, cumulative),
    });
  },
);

function checkOrder(order: unknown): Order {
  if (!Array.isArray(order) || order.length !== 2) {
    throw new InputError('The ARFIMA order must be a pair such as [1, 1], or "auto".');
  }
  const [p, q] = order as unknown[];
  return [checkInteger('The AR order', p, ORDERS), checkInteger('The MA order', q, ORDERS)];
}

/** The options that `--order` stands for. */
export function parseOrder(text: string): ArfimaOptions {
  const pair = /^\s*(\d+)\s*,\s*(\d+)\s*$/.exec(text);
  if (pair) return { order: [Number(pair[1]), Number(pair[2])] };
  const auto = /^auto(?::(\d+))?$/.exec(text);
  if (auto) return { order: 'auto', maxOrder: auto[1] ? Number(auto[1]) : undefined };
  throw new InputError(`--order takes P,Q (such as 1,1), auto or auto:MAX, not "${text}".`);
}
