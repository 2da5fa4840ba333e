import { InputError, type Sampler } from 'breakwise';
import type { RegressionPosition } from '../regression/posterior.js';
import type { SparseProblem } from './prior.js';

export function publishedSampler(problem: SparseProblem): Sampler<RegressionPosition> {
  throw new InputError(`The Gibbs sampler for ${problem.slots} breaks is not built yet.`);
}
