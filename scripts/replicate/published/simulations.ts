// Dufays and Rombouts (2016), "Sparse change-point HAR models for realized variance", Tables 4 to 8.
import type { DesignName } from 'breakwise/models';

export interface Recovery {
  /** The percentage of series with 1, 2, ... regimes. */
  detected: number[];
  /** Averages over the series with the true number of regimes. */
  rows?: number[];
  levels?: number[];
}

/** By parameter for the sparse model, and as `chib` for Chib's. */
export const RECOVERY: Record<DesignName, Record<string, Recovery>> = {
  ar2: {
    intercept: { detected: [98, 1, 1], levels: [0] },
    lag1: { detected: [0, 0, 98, 1, 1], rows: [510.94, 767.02], levels: [0.89, 1.68, 1.31] },
    lag2: { detected: [0, 100], rows: [510.66], levels: [0, -0.81] },
    variance: { detected: [100], levels: [1] },
    chib: { detected: [0, 0, 99, 1], rows: [511.07, 767.04] },
  },
  har: {
    intercept: { detected: [99, 1], levels: [0] },
    daily: { detected: [100], levels: [0.25] },
    weekly: { detected: [100], levels: [0.44] },
    monthly: { detected: [100], levels: [0.2] },
    variance: {
      detected: [0, 8, 8, 84],
      rows: [1667.86, 2188.73, 2383.6],
      levels: [0.27, 0.4, 0.17, 0.45],
    },
    chib: { detected: [0, 63, 18, 19], rows: [1798.11, 2198.95, 2385.84] },
  },
};
