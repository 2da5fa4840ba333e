import { twoUniform } from 'breakwise';
import { MEAN_OPTIONS, type Plugin } from '../plugin.js';
import { sparseChangePoint } from './model.js';

export const sparseCpPlugin: Plugin = {
  name: 'sparse-cp',
  takes: [...MEAN_OPTIONS, 'standardize', 'maxBreaks', 'spike', 'slab', 'varianceSlab', 'penalty'],
  create({ standardize, maxBreaks, spike, slab, varianceSlab, penalty }, mean) {
    const change = twoUniform({ spike, slab, varianceSlab, penalty });
    return sparseChangePoint({ mean, standardize, maxBreaks, change });
  },
};
