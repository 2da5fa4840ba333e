import type { Model } from '../contracts/model.js';
import { InputError } from '../errors.js';

export function loadModel(path: string): Promise<Model> {
  throw new InputError(`Loading ${path} is not built yet.`);
}
