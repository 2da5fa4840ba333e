import type { Forecast, Quantiles } from 'breakwise';
import type { RiskCoverage } from 'breakwise/diagnostics';
import type { Chosen } from 'breakwise/models';
import { coverageLines, percent } from './comparison.js';
import { chosenLines, paragraphs, trustLines } from './conclude.js';
import { figure, table } from './table.js';

export interface TestedForecast extends Forecast {
  /** How the value at risk fared on earlier rows. */
  coverage?: RiskCoverage;
  /** Under `--model detect`. */
  chosen?: Chosen;
}

export function forecastLines(result: TestedForecast): string[] {
  const { model, series, origin, assumptions, coverage } = result;
  return paragraphs(
    [
      `${model} on ${series}: forecasts from ${origin.date ?? `row ${origin.row}`}`,
      ...trustLines(result),
    ],
    ...scaleTables(result),
    riskLines(result),
    coverage ? coverageLines([coverage]) : [],
    assumptions,
    chosenLines(result.chosen),
  );
}

function scaleTables({ forecasts, level, series, transform }: Forecast): string[][] {
  const bounds = [percent((1 - level) / 2), 'median', percent((1 + level) / 2)];
  const interval = ({ lower, q50, upper }: Quantiles): number[] => [lower, q50, upper];
  const modelled = table(
    ['horizon', 'mean', 'sd', ...bounds],
    forecasts.map((f) => [f.horizon, f.mean, f.sd, ...interval(f)]),
  );
  const original = forecasts.flatMap(({ horizon, original }) => {
    return original ? [[horizon, original.mean, ...interval(original)]] : [];
  });
  if (original.length === 0) return [modelled];
  const multiplied = transform.multiply === 1 ? series : `${transform.multiply} × ${series}`;
  const logged = transform.log ? `log(${multiplied})` : multiplied;
  return [
    [transform.difference ? `change in ${logged}` : logged, ...modelled],
    [series, ...table(['horizon', 'mean', ...bounds], original)],
  ];
}

function riskLines({ risk, series }: Forecast): string[] {
  if (!risk) return [];
  const law = risk.basis === 'variance' && `${risk.distribution}${risk.df ? `(${risk.df})` : ''}`;
  return [
    `Next row's ${percent(risk.level)} value at risk ${figure(risk.valueAtRisk)}, ` +
      `expected shortfall ${figure(risk.expectedShortfall)},`,
    law ? `for a ${law} return whose variance is ${series}.` : `for ${series} as a return.`,
  ];
}
