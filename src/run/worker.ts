// The entry point of a pool thread.
export { answer as default } from './messages.js';
