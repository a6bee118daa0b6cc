// Installs the packages as users do, from the registry that npm is set up for. The git install sees only what is committed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { type Server, startServer } from '../../packages/store/test/db/postgres/server.js';
import { read, ROOT } from '../checkout.js';
import { Project } from './project.js';
import { findNode, offerBuiltAddon, pack } from './supplies.js';

const manifest = JSON.parse(read('package.json'));
const scratch = mkdtempSync(join(tmpdir(), 'statbook-package-'));
const at = (name: string) => join(scratch, name);

const NODE_MAJORS = [20, 24];
const INSTALLS = [...NODE_MAJORS.map((major) => `the tarball on Node ${major}`), 'git'];

const projects: Record<string, Project> = {};
const tarballs: Record<string, string> = {};
const nodes: Record<number, string> = {};
let tools: Project;
let postgres: Server | undefined;

beforeAll(async () => {
  const addon = offerBuiltAddon(at('addon'));
  const install = async (name: string, source: string, node?: string) => {
    projects[name] = await new Project(at(name), node, addon).install(source);
  };
  const fromTarballs = async () => {
    tarballs.statbook = await pack('.', at('packed'));
    tarballs.core = await pack('packages/core', at('packed-core'));
    await install('core', tarballs.core);
    for (const major of NODE_MAJORS) {
      nodes[major] = await findNode(major, at(`node-${major}`));
      await install(`the tarball on Node ${major}`, tarballs.statbook, nodes[major]);
    }
    tools = await new Project(at('tools')).install('typescript@5');
    postgres = await startServer();
  };
  // Both must end before a failure is thrown, or the other would write into a folder that is being removed.
  const outcomes = await Promise.allSettled([fromTarballs(), install('git', `git+${pathToFileURL(ROOT)}`)]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
});

afterAll(async () => {
  await postgres?.remove();
  rmSync(scratch, { recursive: true });
});

test.each(['statbook', 'core'])('publint and are-the-types-wrong find nothing wrong with %s', async (name) => {
  const bin = (tool: string) => join(ROOT, 'node_modules/.bin', tool);
  expect(await tools.run(bin('publint'), 'run', tarballs[name], '--strict', '--level=warning')).toContain('All good');
  expect(await tools.run(bin('attw'), tarballs[name], '--no-definitely-typed')).toContain('No problems found');
});

describe.each(INSTALLS)('statbook, installed from %s', (name) => {
  const statbook = (line: string) => projects[name].run(projects[name].inModules('.bin/statbook'), ...line.split(' '));

  test('brings no development dependency', () => {
    const installed = projects[name].installed();
    expect(installed).toContain('statbook');
    expect(installed.filter((one) => one in manifest.devDependencies || one.startsWith('@statbook/'))).toEqual([]);
  });

  test.each(['import', 'require'])('the library, files and server work through %s', async (how) => {
    expect(JSON.parse(await projects[name].run('node', 'library.cjs', how, String(postgres?.url)))).toEqual({
      xp: { csv: 25, xlsx: 25, json: 25, xml: 25, backup: 25, postgres: 25 },
      page: 200,
      refusal: 'OUT_OF_RANGE',
      isOneErrorClass: true,
    });
  });

  test('the command makes a book from TypeScript, and moves files', async () => {
    expect(await statbook('--version')).toContain(manifest.version);
    await statbook('init schema.ts');
    await statbook('add player p1 stats.xp=25');
    for (const file of ['players.xlsx', 'players.json']) await statbook(`export player ${file}`);
    await statbook('import player players.xlsx players.json --again');
    expect(JSON.parse(await statbook('top player stats.xp --json'))).toMatchObject([{ id: 'p1', value: 75 }]);
  });

  test('the dashboard serves its page, the assets and the API', async () => {
    await statbook('init schema.ts --db served.db');
    const { folder: cwd, env } = projects[name];
    const words = ['dashboard', '--db', 'served.db', '--port', '0', '--no-open', '--json'];
    const child = spawn(projects[name].inModules('.bin/statbook'), words, { cwd, env });
    const closed = once(child, 'close');
    onTestFinished(async () => void (child.kill() && (await closed)));
    const { value: line } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    const { url, token } = JSON.parse(line);
    const get = (path: string) => fetch(new URL(path, url), { headers: { authorization: `Bearer ${token}` } });

    const page = await (await get('/')).text();
    const assets = readdirSync(projects[name].inModules('statbook/dist/web/assets')).map((file) => `assets/${file}`);
    const linked = page.match(/assets\/[\w.-]+/g) ?? [];
    expect(linked).toContainEqual(expect.stringMatching(/\.js$/));
    for (const asset of new Set([...linked, ...assets])) expect((await get(asset)).status, asset).toBe(200);
    expect(await (await get('/api/v1/records/player/count')).json()).toBe(0);
  });
});

test.each(NODE_MAJORS)('the tarball was indeed tried on Node %i', async (major) => {
  expect(await projects[`the tarball on Node ${major}`].run('node', '--version')).toMatch(`v${major}.`);
});

describe.each([
  ['5', 'the tarball on Node 20'],
  ['6', 'git'],
])('with TypeScript %s, the types from %s', (version, name) => {
  function compile(file: string, ...words: string[]) {
    const project = projects[name];
    const tsc = version === '5' ? tools.inModules('.bin/tsc') : join(ROOT, 'node_modules/.bin/tsc');
    const copies = [`${file}.mts`, `${file}.cts`];
    for (const copy of copies) cpSync(join(project.folder, `${file}.ts`), join(project.folder, copy));
    const options = '--strict --declaration --outDir compiled --module nodenext --target es2022 --lib es2022';
    return project.run(tsc, ...copies, ...options.split(' '), ...words);
  }

  test('of a book need nothing else', async () => {
    expect(await compile('book-types')).toBe('');
  });

  test('of files and the server need only @types/node', async () => {
    expect(await compile('node-types', '--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types'))).toBe('');
  });
});

test('the dependencies are exactly what the shipped code loads', () => {
  const dist = projects['the tarball on Node 20'].inModules('statbook/dist');
  const loaded = ['lib', 'cli']
    .flatMap((folder) => readdirSync(join(dist, folder)).map((file) => join(dist, folder, file)))
    .filter((file) => /\.[cm]?[jt]s$/.test(file))
    // The SQLite driver is hidden from bundlers.
    .map((file) => readFileSync(file, 'utf8').replaceAll('requireHere()(', 'require('))
    .flatMap((code) => ts.preProcessFile(code, true, true).importedFiles)
    .map(({ fileName }) => fileName)
    .filter((path) => !path.startsWith('.') && !isBuiltin(path))
    .map((path) => path.split('/', path.startsWith('@') ? 2 : 1).join('/'));
  expect(new Set(loaded)).toEqual(new Set(Object.keys(manifest.dependencies)));
});

describe('@statbook/core, installed alone', () => {
  test('brings only zod, and so nothing native', () => {
    expect(projects.core.installed()).toEqual(['@statbook/core', 'zod']);
  });

  test.each(NODE_MAJORS)('works through import and require on Node %i', async (major) => {
    const count = (core: string) => `const { Counters, counters } = ${core}('@statbook/core');
      console.log(new Counters(counters(['xp'])).add('xp', 25));`;
    expect(await projects.core.run(nodes[major], '--input-type=module', '-e', count('await import'))).toBe('25');
    expect(await projects.core.run(nodes[major], '--input-type=commonjs', '-e', count('require'))).toBe('25');
  });
});
