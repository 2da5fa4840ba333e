import { readManySeries, readSeries } from 'breakwise';
import { expect, test } from 'vitest';
import { sharedData } from '../../support/cli.js';

test.each([
  ['exports/cboe_VIX_2004_current.csv', 'VIX Close', 300, '2004-01-02', '2005-03-11', 18.22],
  [
    'exports/firstratedata_SPX_5min_sample.csv',
    'close',
    300,
    '2026-01-26 09:30:00',
    '2026-01-29 13:25:00',
    6935.89,
  ],
  ['exports/fred_VIXCLS_old_header.csv', undefined, 291, '1990-01-02', '1991-02-25', 17.24],
  ['exports/omi_v02_wide_SPX_block.csv', 'SPX2.rv', 286, '2000-01-03', '2001-02-26', 0.00015724],
  ['exports/yahoo_GSPC.csv', 'adj close', 300, '2010-01-05', '2011-03-14', 1136.52002],
])('reads %s as it is', async (name, column, ...expected) => {
  const { values, dates } = await readSeries(sharedData(name), { column });
  expect([values.length, dates[0], dates.at(-1), values[0]]).toEqual(expected);
});

test('selects the rows of the S&P 500 study', async () => {
  const series = await readSeries(sharedData('sp500-rv.csv'), {
    column: 'rv',
    to: '2015-08-05',
    log: true,
  });
  expect(series.values).toHaveLength(3893);
  expect([...series.notes, ...series.warnings]).toEqual([]);
});

test('splits the indices as --symbol does, whether or not they have returns', async () => {
  const path = sharedData('indices-rv.csv');
  const entries = await readManySeries(path, { by: 'symbol', column: 'rv' });
  const alone = await readSeries(path, { symbol: 'AEX', column: 'rv' });
  expect(entries).toHaveLength(11);
  expect(alone.values).toHaveLength(5389);
  expect(entries[0].load().values).toEqual(alone.values);
});
