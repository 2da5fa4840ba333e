import { InputError } from 'breakwise';
import type { Plugin } from '../plugin.js';

export const sparseCpPlugin: Plugin = {
  name: 'sparse-cp',
  takes: [],
  create() {
    throw new InputError('sparse-cp is not built yet.');
  },
};
