import { InputError } from 'breakwise';
import type { Plugin } from '../plugin.js';
import { arfima, type ArfimaOptions } from './model.js';

export const arfimaPlugin: Plugin = {
  name: 'arfima',
  takes: ['order', 'mode'],
  create: ({ order, mode }) =>
    arfima({ ...(order !== undefined && parseOrder(order)), mode: mode as ArfimaOptions['mode'] }),
};

function parseOrder(text: string): ArfimaOptions {
  const pair = /^\s*(\d+)\s*,\s*(\d+)\s*$/.exec(text);
  if (pair) return { order: [Number(pair[1]), Number(pair[2])] };
  const auto = /^auto(?::(\d+))?$/.exec(text);
  if (auto) return { order: 'auto', maxOrder: auto[1] ? Number(auto[1]) : undefined };
  throw new InputError(`--order takes P,Q (such as 1,1), auto or auto:MAX, not "${text}".`);
}
