/** Sizes past which a request is refused at once. */
export const limits = {
  rows: 1_000_000,
  breaks: 100,
  regressors: 64,
  /** For methods whose cost grows with the square of the rows. */
  quadraticRows: 20_000,
  chains: 256,
  workers: 256,
  /** Numbers held as draws, over all chains: 800 MB. */
  storedValues: 100_000_000,
} as const;
