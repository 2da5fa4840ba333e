// Writes docs/api, a page for each entry point, from the declarations in dist/.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { readDeclarations } from './declarations.js';
import { page, pageName } from './page.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as {
  name: string;
  exports: Record<string, { types?: string }>;
};

const entryPoints = Object.entries(manifest.exports).flatMap(([path, { types }]) => {
  return types ? [{ name: manifest.name + path.slice(1), types }] : [];
});

const names = entryPoints.map(({ name }) => name);

mkdirSync('docs/api', { recursive: true });
for (const reference of readDeclarations(entryPoints)) {
  writeFileSync(`docs/api/${pageName(reference.name)}`, await page(reference, names));
}
