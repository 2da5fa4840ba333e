import { createModel } from 'breakwise/models';
import { it } from 'vitest';
import { expectNoLookAhead, windowOptions } from '../../support/look-ahead.js';

const MEANS = [
  'har',
  'har+logavg',
  'lhar',
  'ahar',
  'harx',
  'harj',
  'shar',
  'harq',
  'ar:2',
  'constant',
];
const WEIGHTS = ['equal', 'location', 'msfe', 'roc', 'roc-location'];

it.each([
  ...MEANS.map((mean) => ['ols', { mean }]),
  ['ols', { exog: ['vix'] }],
  ['ols', { exog: ['vix'], exogLag: 2 }],
  ...WEIGHTS.map((weights) => [`combine:${weights}`, { mean: 'harx' }]),
])('%s %j forecasts the same whatever follows the origin', async (name, choice) => {
  const model = await createModel(name, choice);
  await expectNoLookAhead(model, windowOptions(model.mean.terms.every((term) => term.weights)), 4);
});
