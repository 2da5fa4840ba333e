import { readSeries } from 'breakwise';
import { ar, sparseChangePoint } from 'breakwise/models';
import { fromRoot } from './cli.js';

export const tinyFile = fromRoot('test/fixtures/tiny.csv');
export const tinySeries = () => readSeries(tinyFile);
export const tinyModel = () => sparseChangePoint({ mean: ar(1), maxBreaks: 2 });

/** The same model and series, as command-line arguments. */
export const TINY = [tinyFile, '--mean', 'ar:1', '--max-breaks', 2];
