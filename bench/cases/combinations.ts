import { data, median, sweepSeconds, timeCli, type Measurement } from '../harness.js';

const MODELS = ['equal', 'location', 'msfe', 'roc', 'roc-location'].map(
  (name) => `combine:${name}`,
);

const BACKTEST = [
  ...['backtest', data('sp500-rv.csv'), '--column', 'rv', '--log', '--workers', '2'],
  ...[
    '--from',
    '2012-01-01',
    '--to',
    '2016-02-04',
    '--holdout',
    '300',
    '--models',
    MODELS.join(','),
  ],
];

export default function measure(): Measurement[] {
  const seconds = median([1, 2, 3].map(() => timeCli(BACKTEST).seconds));
  return [
    {
      name: 'Five combinations over 300 origins, with their tests, as a whole process',
      value: seconds / sweepSeconds(),
      unit: 'MCMCpack sweeps',
      atMost: 500,
      detail: `${seconds.toFixed(2)} s; a sweep takes ${(1000 * sweepSeconds()).toFixed(2)} ms`,
    },
  ];
}
