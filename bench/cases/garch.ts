import { readSeries } from 'breakwise';
import { garch, harx } from 'breakwise/models';
import { data, median, peerSeconds, SP500, timeCli, type Measurement } from '../harness.js';

/** The peer is timed inside R, so ours is timed inside Node. Ours fits the mean as well. */
export default async function measure(): Promise<Measurement[]> {
  const file = data('sp500-rv.csv');
  const options = { column: 'rv', returns: 'ret', to: '2015-08-05', log: true };
  const series = await readSeries(file, options);
  const times: number[] = [];
  for (let run = 0; run < 5; run++) {
    const start = performance.now();
    const fit = await garch({ mean: harx(), errors: 'skew-t' }).fit(series);
    times.push((performance.now() - start) / 1000);
    if (!fit.converged) throw new Error('The GARCH fit did not converge.');
  }
  const flags = ['--model', 'garch', '--mean', 'harx', '--returns', 'ret', '--errors', 'skew-t'];
  const whole = timeCli(['fit', ...SP500, ...flags]).seconds;
  const peer = peerSeconds('fgarch.R', [file]);
  const against = (name: string, seconds: number): Measurement => ({
    name,
    value: peer / seconds,
    unit: 'times as fast as fGarch',
    detail: `${seconds.toFixed(3)} s against ${peer.toFixed(1)} s`,
  });
  return [
    { ...against('HARX-GJR-GARCH, skewed t, median of five fits', median(times)), atLeast: 50 },
    against('The first of them, before the code is compiled', times[0]),
    against('The same as a whole process', whole),
  ];
}
