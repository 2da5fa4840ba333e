import { demoSeries } from 'breakwise';
import { printFit } from '../output/fit.js';
import { note } from '../output/streams.js';
import { fitSeries, type FitFlags } from './fit.js';

export async function run(flags: Omit<FitFlags, 'model'>): Promise<void> {
  note('The series is the log Parkinson variance of S&P 500 daily bars, from vega-datasets.');
  printFit(await fitSeries(demoSeries, { ...flags, model: 'sparse-cp' }), flags);
}
