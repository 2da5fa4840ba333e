// The entry point of a pool thread.
import { startServing } from './serving.js';

startServing();

export { answer as default } from './messages.js';
