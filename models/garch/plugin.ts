import { checkChoice } from 'breakwise';
import { MEAN_OPTIONS, type Plugin } from '../plugin.js';
import { ERRORS, garch } from './model.js';

export const garchPlugin: Plugin = {
  name: 'garch',
  takes: [...MEAN_OPTIONS, 'errors'],
  create: ({ errors = 'normal' }, mean) =>
    garch({ mean, errors: checkChoice('errors', errors, ERRORS) }),
};
