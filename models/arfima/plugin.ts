import { InputError } from 'breakwise';
import type { Plugin } from '../plugin.js';

export const arfimaPlugin: Plugin = {
  name: 'arfima',
  takes: [],
  create() {
    throw new InputError('arfima is not built yet.');
  },
};
