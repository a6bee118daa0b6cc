import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './checkout.js';
import { anchorsOf, PAGES, relativeLinksOf } from './markdown.js';

function resolves(page: string, link: string) {
  const [path, anchor] = decodeURI(link).split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test.each(PAGES)('the links of %s resolve', (page) => {
  expect(relativeLinksOf(page).filter((link) => !resolves(page, link))).toEqual([]);
});

test('links are found, and a missing page or heading does not resolve', () => {
  expect(relativeLinksOf('docs/core.md')).toContain('schema.md#paths');
  expect(['nowhere.md', 'schema.md#nowhere', '#nowhere'].filter((link) => resolves('docs/core.md', link))).toEqual([]);
});
