import { Random, readSeries } from 'breakwise';
import { chibChangePoint } from 'breakwise/models';
import { data, median, SP500, sweepSeconds, timeCli, type Measurement } from '../harness.js';

const SWEEPS = 1000;

export default async function measure(): Promise<Measurement[]> {
  const peer = sweepSeconds();
  const flags = ['--model', 'chib-cp', '--multiply', '1e4', '--no-standardize', '--workers', '2'];
  const runs = ['1', '2', '3'].map((seed) => timeCli(['fit', ...SP500, ...flags, '--seed', seed]));
  const exact = median(runs.map(({ seconds }) => seconds));
  const ours = await gibbsSweepSeconds();
  return [
    {
      name: 'chib-cp, exact evidence for 0 to 7 breaks and 4,000 draws, whole process',
      value: exact / peer,
      unit: 'MCMCpack sweeps',
      atMost: 2000,
      detail: `${exact.toFixed(2)} s, ${runs[0].peakMegabytes.toFixed(0)} MB`,
    },
    {
      name: 'chib-cp, one Gibbs sweep with three breaks',
      value: peer / ours,
      unit: 'times as fast as MCMCpack',
      atLeast: 10,
      detail: `${(1000 * ours).toFixed(3)} ms against ${(1000 * peer).toFixed(2)} ms`,
    },
  ];
}

/** The peer's model and rows, timed like the peer inside the process: the median of five chains. */
async function gibbsSweepSeconds(): Promise<number> {
  const options = { column: 'rv', to: '2015-08-05', multiply: 1e4, log: true };
  const series = await readSeries(data('sp500-rv.csv'), options);
  const posterior = chibChangePoint({ breaks: 3, standardize: false }).bind(series);
  const { kernel } = posterior.sampler('gibbs');
  const context = { rows: posterior.rows, exponent: 1, adapting: false };
  const times = [1, 2, 3, 4, 5].map((seed) => {
    const random = new Random(seed);
    const position = posterior.start(random, posterior.rows);
    const memory = kernel.init(position, random, context);
    const start = performance.now();
    for (let i = 0; i < SWEEPS; i++) kernel.step(position, memory, random, context);
    return (performance.now() - start) / 1000 / SWEEPS;
  });
  return median(times);
}
