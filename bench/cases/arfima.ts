import { median, SP500, sweepSeconds, timeCli, type Measurement } from '../harness.js';

/** The log-likelihood of the better long-memory mode. The other has −3449.623. */
const BETTER_MODE = -3449.51;

function timeFit(): number {
  const { seconds, stdout } = timeCli(['fit', ...SP500, '--model', 'arfima', '--json']);
  const { logLikelihood } = JSON.parse(stdout) as { logLikelihood: number };
  if (logLikelihood < BETTER_MODE - 0.01) throw new Error('The fit missed the better mode.');
  return seconds;
}

export default function measure(): Measurement[] {
  const fit = median([timeFit(), timeFit(), timeFit()]);
  const flags = ['--models', 'arfima', '--holdout', '779', '--refit-every', '1', '--workers', '2'];
  const backtest = timeCli(['backtest', ...SP500, ...flags]).seconds;
  return [
    {
      name: 'Exact ARFIMA(1,d,1), as a whole process',
      value: fit / sweepSeconds(),
      unit: 'MCMCpack sweeps',
      atMost: 1000,
      detail: `${fit.toFixed(2)} s; a sweep takes ${(1000 * sweepSeconds()).toFixed(1)} ms`,
    },
    {
      name: '779 daily re-estimations on two workers',
      value: backtest / fit,
      unit: 'such fits',
      atMost: 30,
      detail: `${backtest.toFixed(1)} s`,
    },
  ];
}
