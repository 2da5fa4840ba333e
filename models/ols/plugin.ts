import { MEAN_OPTIONS, type Plugin } from '../plugin.js';
import { ols } from './model.js';

export const olsPlugin: Plugin = {
  name: 'ols',
  takes: [...MEAN_OPTIONS, 'neweyWest'],
  create: ({ neweyWest }, mean) => ols({ mean, neweyWest }),
};
