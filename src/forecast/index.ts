export { LinearForecaster } from './linear.js';
export { gaussianPredictive, type Predictive } from './predictive.js';
export { defineEstimator } from './estimator.js';
