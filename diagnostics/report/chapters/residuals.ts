import type { Series } from 'breakwise';
import { autocorrelation } from '../../convergence/index.js';
import { squaresOf } from '../../statistics.js';
import { correlationChart } from '../charts/draws.js';
import { quantileChart, residualChart } from '../charts/residuals.js';
import { aside } from '../page/blocks.js';
import type { Block } from '../page/chapter.js';

const LAGS = 25;

/** The residuals of a series' last rows: through time, against the normal, and their autocorrelations. */
export function residualFigures(
  series: Series,
  residuals: Float64Array,
  sds: Float64Array,
): Block[] {
  const standardised = residuals.map((residual, t) => residual / sds[t]);
  if (!standardised.every(Number.isFinite)) {
    return [aside('The residuals cannot be standardised: they are all zero, or not all finite.')];
  }
  const correlations = (title: string, values: Float64Array) => {
    const found = autocorrelation([values], LAGS)?.slice(1) ?? [];
    return correlationChart(`residual ${title}`, title, found, 1.96 / Math.sqrt(residuals.length));
  };
  return [
    {
      charts: [residualChart(series, residuals, sds)],
      caption:
        'About one residual in twenty should leave the band, and those should not come in clusters.',
    },
    {
      charts: [
        quantileChart(standardised),
        correlations('Autocorrelation', standardised),
        correlations('Autocorrelation of squares', squaresOf(standardised)),
      ],
      caption:
        'The residuals over their standard deviations. Normal ones follow the diagonal. Bars well ' +
        'outside the grey 95% band show dependence that the model has missed.',
    },
  ];
}
