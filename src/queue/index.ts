export { queueExecutor, type QueueOptions } from './client.js';
export { QueueError } from './connection.js';
export { serveQueue, type ServeOptions } from './worker.js';
