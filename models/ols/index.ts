export { ols, type OlsOptions } from './model.js';
