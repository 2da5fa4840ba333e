import { average, quantileOfSorted, sorted, variance } from 'breakwise/numerics';

/** One scalar's posterior. */
export interface Marginal {
  mean: number;
  sd: number;
  q05: number;
  q50: number;
  q95: number;
}

export function marginal(values: ArrayLike<number>): Marginal {
  const ascending = sorted(values);
  return {
    mean: average(values),
    sd: values.length > 1 ? Math.sqrt(variance(values)) : 0,
    q05: quantileOfSorted(ascending, 0.05),
    q50: quantileOfSorted(ascending, 0.5),
    q95: quantileOfSorted(ascending, 0.95),
  };
}
