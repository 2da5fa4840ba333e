import { InputError, type Backtest, type DatedForecast } from 'breakwise';

/** A date such as `2008-09-15` or `2008`, or for a series without dates a row. */
export type Boundary = string | number;

/** What of a backtest has its target in each period. Each boundary starts a new one. */
export function splitBacktest(run: Backtest, boundaries: readonly Boundary[]): Backtest[] {
  const all = run.models[0].forecasts;
  const starts = checkBoundaries(boundaries, all[0].targetDate !== undefined);
  const periodOf = (forecast: DatedForecast): number =>
    starts.filter((start) => targetOf(forecast) >= start).length;
  return Array.from({ length: starts.length + 1 }, (_, period) => {
    const models = run.models.map((model) => {
      return { ...model, forecasts: model.forecasts.filter((f) => periodOf(f) === period) };
    });
    const present = new Set(models[0].forecasts.map(({ horizon }) => horizon));
    if (present.size > 0)
      return { ...run, models, horizons: run.horizons.filter((h) => present.has(h)) };
    const { from, to } = spanOf(run);
    throw new InputError(
      `Splitting at ${starts[Math.min(period, starts.length - 1)]} leaves a period with no ` +
        `forecasts. They run from ${from} to ${to}.`,
    );
  });
}

/** The first and the last target. */
export function spanOf({ models }: Backtest): { from: Boundary; to: Boundary } {
  const { forecasts } = models[0];
  const row = ({ origin, horizon }: DatedForecast): number => origin + horizon;
  return {
    from: targetOf(forecasts.reduce((a, b) => (row(b) < row(a) ? b : a))),
    to: targetOf(forecasts.reduce((a, b) => (row(b) > row(a) ? b : a))),
  };
}

function targetOf({ targetDate, origin, horizon }: DatedForecast): Boundary {
  return targetDate ?? origin + horizon;
}

function checkBoundaries(boundaries: readonly Boundary[], dated: boolean): Boundary[] {
  const starts = boundaries.map(String).map((text) => {
    if ((dated ? /^\d{4}(-\w\w|$)/ : /^\d+$/).test(text)) return dated ? text : Number(text);
    throw new InputError(
      `Cannot split at "${text}". Give ${dated ? 'a date such as 2008-09-15' : 'a row: the series has no dates'}.`,
    );
  });
  return [...new Set(starts)].sort((a, b) => (a < b ? -1 : 1));
}
