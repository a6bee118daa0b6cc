import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { read, ROOT } from './checkout.js';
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

test('the files and folders that the architecture page names exist', () => {
  const sources = ['packages/core/src', 'packages/store/src', 'packages/cli/src', 'apps/dashboard/src'];
  const paths = sources.flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }));
  const named =
    read('docs/architecture.md').match(/(?<=`)(?!packages|apps|src|test)[\w/-]+(\.ts|(?=\/`))(?=\/?`)/g) ?? [];
  expect(named).not.toEqual([]);
  expect(named.filter((name) => !paths.some((path) => `/${path.replaceAll('\\', '/')}`.endsWith(`/${name}`)))).toEqual(
    [],
  );
});
