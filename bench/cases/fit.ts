import {
  fitSeconds,
  median,
  sweepSeconds,
  timeCli,
  timeMainJob,
  timeProcess,
  type Measurement,
} from '../harness.js';

export default function (): Measurement[] {
  const [sweep, fit] = [sweepSeconds(), fitSeconds()];
  const times = (time: () => { seconds: number }): number =>
    median(Array.from({ length: 9 }, () => time().seconds));
  const help =
    times(() => timeCli(['--help'])) - times(() => timeProcess(process.execPath, ['-e', '0']));
  return [
    {
      name: 'The S&P 500 fit, whole process, converged',
      value: fit / sweep,
      unit: 'MCMCpack sweeps',
      atMost: 300,
      detail: `${fit.toFixed(2)} s; a sweep takes ${(1000 * sweep).toFixed(2)} ms`,
    },
    { name: 'Its peak memory', value: timeMainJob(1).peakMegabytes, unit: 'MB', atMost: 300 },
    { name: '`--help`, beyond bare Node', value: help, unit: 's', atMost: 0.15 },
  ];
}
