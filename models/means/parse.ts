import { checkChoice, type Mean } from 'breakwise';
import type { ModelChoice } from '../plugin.js';
import { ar, constant, har } from './autoregressive.js';

/** A mean from its command-line form, such as `har:1,5,22`. */
export function parseMean(text: string, choice: Pick<ModelChoice, 'exog' | 'exogLag'> = {}): Mean {
  void choice;
  const [name, list] = text.split(':');
  const numbers = list?.split(',').map(Number);
  const kind = checkChoice('mean', name, ['har', 'ar', 'constant']);
  return kind === 'har' ? har(numbers) : kind === 'ar' ? ar(numbers?.[0]) : constant();
}
