// Marjanovič (2021), master's thesis on HAR and ARFIMA, University of Ljubljana.

/** Tables 3 and 4. */
export const ESTIMATES = {
  har: { intercept: -0.5916, daily: 0.4751, weekly: 0.3321, monthly: 0.1333 },
  arfima: { mean: -9.909, d: 0.462, ar1: 0.892, ma1: -0.838, variance: 0.294 },
};

/** Tables 5 to 7: HAR's RMSE, ARFIMA's, and the p-value of the Diebold-Mariano test. */
export const CONTESTS: Record<string, number[]> = {
  'horizon 1': [0.6342, 0.6315, 0.18],
  'horizon 5': [0.8575, 0.8608, 0.56],
  'horizon 22': [1.1253, 1.1402, 0.032],
  'pre-crisis': [0.3458, 0.3466, 0.61],
  crisis: [0.2912, 0.2981, 0.078],
  'post-crisis': [0.6317, 0.629, 0.43],
  '1min': [0.5691, 0.5663, 0.1348],
  '2min': [0.5879, 0.5847, 0.0862],
  '3min': [0.5997, 0.6018, 0.6439],
  '5min': [0.6342, 0.6315, 0.1846],
  '10min': [0.6951, 0.6907, 0.0395],
};
