// These run on dist/, so build first: `npm test` does.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../../test/browser.js';

const require = createRequire(import.meta.url);
const PACKAGE = fileURLToPath(new URL('..', import.meta.url));
const project = mkdtempSync(join(tmpdir(), 'statbook-core-'));
const modules = join(project, 'node_modules');
const node = (...words: string[]) => execFileSync(process.execPath, words, { cwd: project, encoding: 'utf8' });

function compile(files: string[], more: ts.CompilerOptions) {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [], lib: ['lib.es2022.d.ts'], ...more };
  const program = ts.createProgram(
    files.map((file) => join(project, file)),
    options,
  );
  return ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
}

const PROGRAM = `
  const seen = new core.FlagSet(core.flags(['a', 'b']), ['b']);
  const stats = new core.Counters(core.counters({ coins: { decimals: 1, min: 0 } }));
  const games = new core.Matrix(core.matrix({ activities: 'open', properties: ['plays'] }));
  const groups = { stats: core.counters({ xp: { periods: ['day'] } }) };
  const player = new core.StatRecord({ timeZone: 'Asia/Tokyo', records: { player: groups } }, 'player');
  for (let step = 0; step < 10; step++) stats.add('coins', 0.1);
  games.add('maze', 'plays');
  player.update({ add: { 'stats.xp': 5 }, at: '2026-01-31T23:30Z' });
  let code;
  try { stats.add('coins', -2); } catch (error) { code = error instanceof core.StatbookError && error.code; }
  const result = JSON.stringify([seen, stats, games, player, code]);
`;
const RESULT = [['b'], { coins: 1 }, { maze: { plays: 1 } }, { stats: { xp: 5, 'xp@2026-02-01': 5 } }, 'OUT_OF_RANGE'];

// The packed package and its one dependency, laid out as an install would, with no need of a registry.
beforeAll(() => {
  const shell = process.platform === 'win32';
  const packed = execFileSync('npm', ['pack', PACKAGE, '--ignore-scripts', '--silent'], { cwd: project, shell });
  mkdirSync(join(modules, '@statbook/core'), { recursive: true });
  const words = ['-xzf', String(packed).trim(), '--strip-components=1', '-C', 'node_modules/@statbook/core'];
  execFileSync('tar', words, { cwd: project });
  symlinkSync(dirname(require.resolve('zod/package.json')), join(modules, 'zod'), 'junction');
  writeFileSync(join(project, 'program.mts'), `import * as core from '@statbook/core';${PROGRAM}export { result };`);
});
afterAll(() => rmSync(project, { recursive: true }));

test.each([
  ['module', `import * as core from '@statbook/core';`],
  ['commonjs', `const core = require('@statbook/core');`],
])('the packed package runs as %s', (type, header) => {
  expect(JSON.parse(node(`--input-type=${type}`, '-e', `${header}${PROGRAM}console.log(result);`))).toEqual(RESULT);
});

test('it ships the JSON Schema, and not its internals', () => {
  const fromProject = createRequire(join(project, 'program.cjs'));
  expect(fromProject('@statbook/core/schema.json').title).toBe('Statbook schema');
  expect(() => fromProject('@statbook/core/internal')).toThrow('not defined by "exports"');
});

test('its types compile in both module systems, and say in words what is wrong', () => {
  const wrong = `
    import { counters, StatRecord } from '@statbook/core';
    export const player = new StatRecord({ records: { p: { stats: counters({ xp: {}, lap: { rule: 'min' } }) } } }, 'p');
    player.add('stats.lap', 1);
    player.submit('stats.px', 1);
    player.get('stats.xp@week');
    player.update({ add: { 'stats.px': 1 } });`;
  writeFileSync(join(project, 'wrong.cts'), wrong);
  expect(compile(['program.mts', 'wrong.cts'], { declaration: true })).toEqual([
    expect.stringContaining('"stats.lap keeps the best, so it takes submit, not add"'),
    expect.stringMatching(/of type '"stats.(xp|lap)" \| "stats.(xp|lap)"'/),
    expect.stringContaining('"stats.xp@week names a period that the schema does not declare for it"'),
    expect.stringContaining('"stats.px is not in the schema"'),
  ]);
});

test('the type tests hold of the bundled declarations too', () => {
  const sources = readdirSync(join(PACKAGE, 'src'), { recursive: true, encoding: 'utf8' });
  const tests = sources.filter((file) => file.endsWith('.test-d.ts')).map((file) => join('src', file));
  const copies = [...tests, 'test/game.ts'].map((file) => {
    const source = readFileSync(join(PACKAGE, file), 'utf8');
    const copy = basename(file).replace(/ts$/, 'mts');
    const text = source.replace(/'[./a-z]*index.js'/, "'@statbook/core'").replace(/[./]*test\/game.js/, './game.mjs');
    writeFileSync(join(project, copy), text);
    return copy;
  });
  symlinkSync(dirname(require.resolve('vitest/package.json')), join(modules, 'vitest'), 'junction');
  expect(tests).not.toEqual([]);
  expect(compile(copies, { skipLibCheck: true })).toEqual([]);
});

test('it runs in a browser as it is, with no bundler and no Node module', async () => {
  const imports = { '@statbook/core': '/@statbook/core/dist/index.mjs', 'zod/mini': '/zod/mini/index.js' };
  const body = `
    <script type="importmap">${JSON.stringify({ imports })}</script>
    <script type="module">import * as core from '@statbook/core';${PROGRAM}document.title = result;</script>`;
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    // Every request is answered from here, so none leaves the browser.
    await page.route('**/*', (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill(pathname === '/' ? { body, contentType: 'text/html' } : { path: join(modules, pathname) });
    });
    await page.goto('http://core.test/');
    expect(errors).toEqual([]);
    expect(JSON.parse(await page.title())).toEqual(RESULT);
  } finally {
    await browser.close();
  }
});
