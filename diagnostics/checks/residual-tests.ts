import type { BayesianFit, Check, Residuals } from 'breakwise';
import { chiSquareTail } from 'breakwise/numerics';
import { abnormality, portmanteau, standardised } from '../statistics.js';
import { seasonTest } from './seasonality.js';

export interface Scored extends Residuals {
  draw: Float64Array;
}

/** A check, with what its warning needs. */
export interface Finding extends Check {
  /** Of the likeliest season. */
  period?: number;
  cause?: 'heavy' | 'skewed' | 'light' | 'garch';
}

type Test = (scores: Float64Array) => Omit<Finding, 'name' | 'passed'>;

/** Four checks at this level, with the other warnings, stay well within 10% on a correct model. */
const LEVEL = 0.01;
const FEWEST_ROWS = 10;
const MOST_LAGS = 10;

export function testResiduals(fit: BayesianFit, scored: readonly Scored[]): Finding[] {
  const varies = (values: Float64Array): boolean =>
    values.some((value) => Math.abs(value) !== Math.abs(values[0]));
  if (fit.n < FEWEST_ROWS || !scored.every(({ scores }) => varies(scores))) return [];
  const lags = Math.min(MOST_LAGS, Math.floor(fit.n / 5));
  const autocorrelated: Test = (scores) => ({
    pValue: chiSquareTail(portmanteau(scores, lags), lags),
  });
  const tests: Record<string, Test> = {
    autocorrelation: autocorrelated,
    seasonality: seasonTest(fit),
    // Squares are too skewed for the chi-square limit in a short series.
    clustering: (scores) => autocorrelated(standardised(scores).map(Math.abs)),
    tails(scores) {
      const { statistic, cause } = abnormality(scores);
      return { pValue: chiSquareTail(statistic, 2), cause };
    },
  };
  const findings = Object.entries(tests).map(([name, test]) => {
    const results = scored.map(({ scores }) => test(scores)).sort((a, b) => a.pValue - b.pValue);
    const median = results[results.length >> 1];
    return { ...median, name, passed: !(median.pValue < LEVEL) };
  });
  const [autocorrelation, seasonality] = findings;
  const hasSeason = fit.breaks?.terms?.some(({ group }) => group !== undefined);
  if (autocorrelation.passed || !seasonality.passed || hasSeason) return findings;
  // Lags that half follow a smooth season turn it into autocorrelation, so look at the series itself.
  const own = tests.seasonality(fit.series.values.subarray(-fit.n));
  if (own.pValue < LEVEL) Object.assign(seasonality, own, { passed: false });
  return findings;
}
