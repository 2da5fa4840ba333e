export { review } from './review.js';
export { seasonTest } from './seasonality.js';
