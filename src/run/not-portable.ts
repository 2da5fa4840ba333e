/** A value holds code that no worker can find. The message says what to change. */
export class NotPortableError extends Error {
  override name = 'NotPortableError';
}
