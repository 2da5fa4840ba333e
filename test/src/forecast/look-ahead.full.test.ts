// The models that are too slow for the first suite.
import { createModel } from 'breakwise/models';
import fc from 'fast-check';
import { it } from 'vitest';
import { expectNoLookAhead, windowOptions } from '../../support/look-ahead.js';

const sampling = {
  chains: fc.constant(2),
  draws: fc.constant(50),
  warmup: fc.constant(50),
  particles: fc.constant(40),
  futureBreaks: fc.boolean(),
};

it.each([
  ['arfima', { order: '1,0' }, windowOptions(true)],
  ['garch', { mean: 'harx', errors: 't' }, windowOptions(false)],
  ['sparse-cp', { mean: 'harx', exog: ['vix'], maxBreaks: 2 }, sampling],
])('%s %j forecasts the same whatever follows the origin', async (name, choice, options) => {
  await expectNoLookAhead(await createModel(name, choice), options, 4);
});
