import { InputError } from 'breakwise';
import type { Plugin } from '../plugin.js';

export const olsPlugin: Plugin = {
  name: 'ols',
  takes: [],
  create() {
    throw new InputError('ols is not built yet.');
  },
};
