import { existsSync, mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { arcade } from './arcade.js';
import { sandbox } from './cli.js';

const withCounters = (counters: unknown) => ({ records: { player: { stats: { counters } } } });

test.each([
  ['schema.json', '// people comment\n{ "records": { "player": { "stats": { "counters": ["xp",] } } } }'],
  ['schema.cjs', `module.exports = ${JSON.stringify(withCounters(['xp']))};`],
  ['schema.js', `export const schema = ${JSON.stringify(withCounters(['xp']))};`],
  [
    'schema.ts',
    `import { counters, defineSchema, type Schema } from 'statbook';
     export default defineSchema({ records: { player: { stats: counters(['xp']) } } }) satisfies Schema;`,
  ],
])('the built command reads %s where no library is installed', (name, source) => {
  const { spawn, file } = sandbox();
  const { stdout, stderr } = spawn(['init', file(name, source), '--json']);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject(withCounters(['xp']));
});

test.each([
  ['empty.json', ' \n', 'BAD_FILE', /empty/],
  ['cut.json', '{\n  "records": {', 'BAD_FILE', /cut\.json, line 2/],
  ['twice.json', '{"records":{"a":{},"a":{}}}', 'BAD_FILE', /"a" is given twice/],
  ['wrong.json', JSON.stringify(withCounters({ xp: { rankd: true } })), 'BAD_SCHEMA', /ranked/],
  ['throws.js', 'throw new Error("no luck")', 'BAD_FILE', /no luck/],
  ['none.js', 'export const answer = 42', 'BAD_SCHEMA', /exports no schema/],
  ['missing.json', undefined, 'NOT_FOUND', /missing\.json/],
])('%s is refused, and no book is made', async (name, content, code, message) => {
  const { error, file, db } = sandbox();
  expect(await error(['init', file(name, content)])).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(existsSync(db)).toBe(false);
});

test('a folder is no schema', async () => {
  const { error, file } = sandbox();
  mkdirSync(file('folder'));
  expect((await error(['init', file('folder')])).message).toMatch(/it is a folder/);
});

test('a counter named __proto__ survives the reader', async () => {
  const { json } = sandbox();
  await json('init -', { input: '{"records":{"player":{"stats":{"counters":{"__proto__":{"initial":4}}}}}}' });
  expect(await json('get player p1 stats.__proto__')).toBe(4);
});

test('what show prints into a pipe applies as no change', async () => {
  const { text, json } = await arcade();
  expect(await json('schema apply -', { input: await text('schema show') })).toEqual({ changes: [] });
});

test('apply keeps the values of a removed name until a prune that is agreed to', async () => {
  const { init, json, text, error } = sandbox();
  const [both, one] = [['xp', 'coins'], ['xp']].map((names) => ({ input: JSON.stringify(withCounters(names)) }));
  await init(withCounters(['xp', 'coins']));
  await json('add player p1 stats.coins=7');
  expect(await text('schema apply - --prune --dry-run', one)).toMatch(/coins/);
  expect(await error('schema apply - --prune', one)).toMatchObject({
    code: 'USAGE',
    message: expect.stringMatching(/coins/),
  });
  await json('schema apply -', one);
  expect(await json('get player p1')).toEqual({ stats: { xp: 0 } });
  await json('schema apply -', both);
  expect(await json('get player p1 stats.coins')).toBe(7);
  await json('schema apply - --prune --yes', one);
  await json('schema apply -', both);
  expect(await json('get player p1 stats.coins')).toBe(0);
});

test('the declarations of a stored schema type its paths', async () => {
  const { text, file } = await arcade();
  file('book.d.ts', await text('schema types'));
  const program = file(
    'program.ts',
    `import type { Book } from '@statbook/store';
     import type { BookSchema } from './book.js';
     const players = (null as unknown as Book<BookSchema>).records('player');
     export const banned: Promise<boolean> = players.get('p1', 'badges.banned');
     void players.top('stats.xp@week');
     void players.add('p1', 'items.anything.owned', 1);
     void players.add('p1', 'stats.px', 1);`,
  );
  const root = fileURLToPath(new URL('../../..', import.meta.url));
  const { config } = ts.readConfigFile(`${root}/tsconfig.base.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const compiler = ts.createProgram([program], { ...options, types: [], verbatimModuleSyntax: false });
  const source = compiler.getSourceFile(program);
  const wrong = compiler.getSemanticDiagnostics(source);
  expect(wrong.map(({ start = 0, length = 0 }) => source?.text.slice(start, start + length))).toEqual(["'stats.px'"]);
});
