import { data, fitSeconds, median, timeCli, type Measurement } from '../harness.js';

const SYMBOLS = [
  'AEX',
  'DJI',
  'FCHI',
  'FTSE',
  'GDAXI',
  'IXIC',
  'N225',
  'RUT',
  'SPX',
  'SSMI',
  'STOXX50E',
];

/** Every index at the default settings. A run that does not converge is an error. */
export default function (): Measurement[] {
  const series = [data('indices-rv.csv'), '--column', 'rv', '--to', '2015-08-05', '--log'];
  const runs = SYMBOLS.flatMap((symbol) =>
    ['1', '2'].map((seed) => {
      const { seconds } = timeCli([
        'fit',
        ...series,
        '--symbol',
        symbol,
        '--workers',
        '2',
        '--seed',
        seed,
      ]);
      return { symbol, seconds };
    }),
  ).sort((a, b) => b.seconds - a.seconds);
  const typical = median(runs.map(({ seconds }) => seconds));
  return [
    {
      name: 'The slowest of eleven indices, two seeds each',
      value: runs[0].seconds / fitSeconds(),
      unit: 'S&P fits',
      atMost: 10,
      detail: runs
        .slice(0, 3)
        .map(({ symbol, seconds }) => `${symbol} ${seconds.toFixed(1)} s`)
        .join(', '),
    },
    {
      name: 'Their median',
      value: typical / fitSeconds(),
      unit: 'S&P fits',
      detail: `${typical.toFixed(1)} s`,
    },
  ];
}
