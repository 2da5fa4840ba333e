import { MEAN_OPTIONS, type Plugin } from '../plugin.js';
import { chibChangePoint } from './model.js';

export const chibCpPlugin: Plugin = {
  name: 'chib-cp',
  takes: [...MEAN_OPTIONS, 'standardize', 'maxBreaks', 'breaks'],
  create: ({ standardize, maxBreaks, breaks }, mean) =>
    chibChangePoint({ mean, standardize, maxBreaks, breaks }),
};
