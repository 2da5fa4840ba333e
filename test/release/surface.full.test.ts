import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as lists from '../../scripts/release/surface.js';
import { fromRoot } from '../support/cli.js';

const released = JSON.parse(readFileSync(fromRoot('test/fixtures/release/surface.json'), 'utf8'));

/** A break has a size for each parameter that changed in some draw, so which they are depends on the draws. */
const namesIn = (list = '') =>
  list.split(' ').map((name) => name.replace(/\.sizes\.\w+/, '.sizes.*'));

it.each(Object.keys(released))('keeps all that was released: %s', async (kind) => {
  const current = await lists[kind](fromRoot(''));
  const lost = Object.entries(released[kind]).flatMap(([owner, names]) => {
    const kept = new Set(namesIn(current[owner]));
    return namesIn(names).flatMap((name) => (kept.has(name) ? [] : [`${owner}: ${name}`]));
  });
  expect(lost).toEqual([]);
});

it('documents every export', () => {
  const { checker, entryPoints, exportsOf } = lists.symbolsOf(fromRoot(''));
  const undocumented = entryPoints
    .flatMap(exportsOf)
    .filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0);
  expect(undocumented.map(({ name }) => name)).toEqual([]);
});
