import { MEAN_OPTIONS, type Plugin } from '../plugin.js';
import { combination, WEIGHTINGS, type Weighting } from './model.js';

export const combinationPlugin: Plugin = {
  name: 'combine',
  variants: WEIGHTINGS,
  takes: MEAN_OPTIONS,
  create: (_, mean, variant) => combination({ mean, weights: variant as Weighting }),
};
