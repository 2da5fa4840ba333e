import { InputError } from 'breakwise';
import type { Plugin } from '../plugin.js';

export const garchPlugin: Plugin = {
  name: 'garch',
  takes: [],
  create() {
    throw new InputError('garch is not built yet.');
  },
};
