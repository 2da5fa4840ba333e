export { ols, type OlsOptions } from './model.js';
export * from './regression.js';
