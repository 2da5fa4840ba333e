// Most of the bundled stdlib serves functions that a fit never calls. Each of those is built as a
// CommonJS file, which can be loaded synchronously by its first call.
import { createRequire } from 'node:module';

const PREFIX = '@stdlib/math-base-special-';
const LAZY = ['betainc', 'digamma', 'erfcx'];
const STUB = '\0lazy:';

const { resolve } = createRequire(import.meta.url);

export const lazyEntries = Object.fromEntries(
  LAZY.map((name) => [`stdlib-${name}`, resolve(PREFIX + name)]),
);

/** Replaces the import of each such function by a stub that loads it. */
export function lazyStdlib() {
  return {
    name: 'lazy-stdlib',
    resolveId: {
      order: 'pre',
      filter: { id: new RegExp(`^${PREFIX}(${LAZY.join('|')})$`) },
      handler: (id) => STUB + id.slice(PREFIX.length),
    },
    load: {
      filter: { id: new RegExp(`^${STUB}`) },
      handler: (id) => `
        import { createRequire } from 'node:module';
        let loaded;
        export default function ${id.slice(STUB.length)}(...args) {
          loaded ??= createRequire(import.meta.url)('./stdlib-${id.slice(STUB.length)}.cjs');
          return loaded(...args);
        }`,
    },
  };
}
