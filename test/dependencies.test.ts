// Users install the root package, so its list must be what the packages inside it need.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { read, ROOT } from './checkout.js';

const root = JSON.parse(read('package.json'));
const packages = ['packages', 'apps']
  .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`))
  .map((folder) => ({ folder, ...JSON.parse(read(`${folder}/package.json`)) }));

/** The packages that some of a folder's files import. */
function importsIn(folder, isWanted) {
  const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /\.tsx?$/.test(file) && !/(^|\/)(node_modules|dist)\//.test(file) && isWanted(file));
  const names = files
    .flatMap((file) => ts.preProcessFile(read(`${folder}/${file}`)).importedFiles)
    .flatMap(({ fileName }) => /^(?!node:)(@[\w-]+\/)?\w[\w.-]*/.exec(fileName)?.[0] ?? []);
  return [...new Set(names)];
}

describe.each(packages)('$folder', ({ folder, name, dependencies, devDependencies }) => {
  test('declares all that it imports', () => {
    const declared = [name, ...Object.keys({ ...dependencies, ...devDependencies })];
    expect(importsIn(folder, () => true).filter((imported) => !declared.includes(imported))).toEqual([]);
  });

  test('depends only on what its source imports', () => {
    const imported = importsIn(folder, (file) => file.startsWith('src/') && !file.includes('.test'));
    expect(Object.keys(dependencies).filter((declared) => !imported.includes(declared))).toEqual([]);
  });
});

// What the build bundles is a development dependency. The build fails if it would bundle anything else.
test("the root's dependencies are those of its packages", () => {
  const needed = packages.flatMap(({ dependencies }) => Object.entries(dependencies));
  expect(root.dependencies).toEqual(Object.fromEntries(needed.filter(([name]) => !name.startsWith('@statbook/'))));
});

test('all packages ask for the same version of a dependency', () => {
  const asked = [root, ...packages].flatMap((one) => Object.entries({ ...one.dependencies, ...one.devDependencies }));
  const versions = Object.fromEntries(asked);
  expect(asked.filter(([name, version]) => versions[name] !== version)).toEqual([]);
});
