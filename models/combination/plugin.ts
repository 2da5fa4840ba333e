import { InputError } from 'breakwise';
import type { Plugin } from '../plugin.js';

export const combinationPlugin: Plugin = {
  name: 'combine',
  takes: [],
  create() {
    throw new InputError('combine is not built yet.');
  },
};
