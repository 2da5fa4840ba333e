import { InputError } from 'breakwise';
import type { Plugin } from '../plugin.js';

export const chibCpPlugin: Plugin = {
  name: 'chib-cp',
  takes: [],
  create() {
    throw new InputError('chib-cp is not built yet.');
  },
};
