import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Schema } from '@statbook/core';
import { exportTable, importTable, load, save, SAVE_FORMATS, TABLE_FORMATS } from '../../src/files/index.js';
import { type Book, open } from '../../src/index.js';
import { describeEachStore } from '../backends.js';
import { AWKWARD_IDS } from './full-book.js';
import { arcade, contents, memoryBook, refusal, upload, written } from './setup.js';

// Its names are chosen to be mistaken for one another, for the id and the label, and for formulas.
const schema = {
  records: {
    player: {
      '=stats': {
        counters: {
          id: {},
          label: {},
          'a.b': { decimals: 3 },
          'A B': { type: 'float', rule: 'last' },
          ['__proto__']: { rule: 'min' },
        },
      },
      id: { flags: ['x', 'X', 'Total'] },
      games: { activities: 'open', properties: { level: { rule: 'max', decimals: 9 }, done: { type: 'flag' } } },
      items: { flags: 'open' },
    },
  },
} satisfies Schema;

const pieces = [
  ...`'"=+-@,;|\t\r\n #<&_\\é🎲\ufeff\u00a0\x01`,
  ...AWKWARD_IDS,
  'NA',
  'id',
  'label',
  'level',
  'sep=;',
  '```',
  '1,234',
];
const text = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 3 });
const name = text.map((given) => given.trim()).filter((given) => given !== '');
const value = fc.oneof(
  fc.tuple(fc.constantFrom('=stats.id', '=stats.label', '=stats.__proto__'), fc.maxSafeInteger()),
  fc.tuple(
    fc.constant('=stats.a.b'),
    fc.integer().map((units) => units / 1000),
  ),
  fc.tuple(fc.constant('=stats.A B'), fc.double({ noNaN: true, noDefaultInfinity: true })),
  fc.tuple(fc.constantFrom('id.x', 'id.X', 'id.Total'), fc.boolean()),
  fc.tuple(
    name.map((activity) => `games.${activity}.level`),
    fc.integer().map((units) => units / 1e9),
  ),
  fc.tuple(
    name.map((activity) => `games.${activity}.done`),
    fc.boolean(),
  ),
  fc.tuple(
    name.filter((flag) => !flag.includes('@')).map((flag) => `items.${flag}`),
    fc.constant(true),
  ),
);
const update = fc.record({
  type: fc.constant('player'),
  id: name,
  label: fc.option(text, { nil: undefined, freq: 3 }),
  set: fc.array(value, { minLength: 1, maxLength: 5 }).map((pairs) => Object.fromEntries(pairs)),
});

async function withBook<T>(work: (book: Book) => Promise<T>) {
  const book: Book = await open(':memory:', { schema: schema as Schema });
  return work(book).finally(() => book.close());
}

test('a random book comes back the same through every format', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(update, { minLength: 1, maxLength: 8 }), (updates) =>
      withBook(async (book) => {
        await book.apply(updates);
        const saved = (from: Book) => written((stream) => save(from, stream)).then(String);
        const withoutTieOrder = async (from: Book) => (await saved(from)).replace(/, "reached": .*/g, '');
        for (const format of SAVE_FORMATS) {
          const file = upload(await written((stream) => save(book, stream, { format })));
          expect(await withBook(async (copy) => (await load(copy, file), saved(copy))), format).toBe(await saved(book));
        }
        for (const format of TABLE_FORMATS) {
          const file = upload(await written((stream) => exportTable(book, 'player', stream, { format })));
          const back = await withBook(async (copy) => (await importTable(copy, 'player', file), withoutTieOrder(copy)));
          expect(back, format).toBe(await withoutTieOrder(book));
        }
      }),
    ),
    { seed: Number(process.env['SEED'] ?? 5), numRuns: Number(process.env['RUNS'] ?? 30), endOnFailure: true },
  );
});

describeEachStore('exportTable', ({ freshBook }) => {
  test('writes a column for each value, empty where it is unwritten, and no formula', async () => {
    const book = await freshBook(arcade);
    await book.apply([
      { type: 'player', id: '=1+1', label: '@x, "y"', add: { 'stats.xp': -5, 'guilds.b.messages': 0 } },
      { type: 'player', id: '007', set: { 'stats.rating': 1.5, 'badges.red': true, 'guilds.a.messages': 2 } },
    ]);
    expect(String(await written((stream) => exportTable(book, 'player', stream))).split('\n')).toEqual([
      'id,label,stats.xp,stats.coins,stats.wins,stats.rating,stats.speed,stats.perWin,badges.tutorial,badges.banned,badges.red,badges.blue,' +
        'games.maze.level,games.maze.highScore,games.wordSearch.level,games.wordSearch.highScore,guilds.a.messages,guilds.b.messages',
      '007,,,,,1.5,,,,,true,,,,,,2,',
      `'=1+1,"'@x, ""y""",-5,,,,,,,,,,,,,,,0`,
      '',
    ]);
  });

  test('writes only the subjects that match, over many pages', async () => {
    const book = await freshBook(arcade);
    await importTable(
      book,
      'player',
      upload(`id,label,wins\n${Array.from({ length: 1500 }, (_, n) => `p${n},L${n},${n}\n`).join('')}`),
    );
    const where = { atLeast: { 'stats.wins': 400 } };
    const copy = await memoryBook();
    await importTable(
      copy,
      'player',
      upload(await written((stream) => exportTable(book, 'player', stream, { where, format: 'xlsx' }))),
    );
    expect(await contents(copy)).toEqual((await contents(book)).filter((row) => row['stats.wins'] >= 400));
    await refusal(
      written((stream) => exportTable(book, 'player', stream, { where: { all: ['nope'] }, format: 'xlsx' })),
      'UNKNOWN_NAME',
    );
  });
});

test('guarded and bounded values come back with `set` and `force`', async () => {
  const strict = { records: { player: { stats: { counters: { hp: { initial: 50, maxChange: 20, decimals: 2 } } } } } };
  const [book, copy] = [await memoryBook(strict), await memoryBook(strict)];
  // The last digit of this value is more than a float can tell.
  await importTable(book, 'player', upload('id,hp\na,90071992547409.91\nb,1\n'), { mode: 'set', force: true });
  for (const format of TABLE_FORMATS) {
    await importTable(
      copy,
      'player',
      upload(await written((stream) => exportTable(book, 'player', stream, { format }))),
      { mode: 'set', force: true },
    );
    expect(String(await written((stream) => exportTable(copy, 'player', stream)))).toBe(
      'id,label,stats.hp\na,,90071992547409.91\nb,,1\n',
    );
  }
});

test.each(TABLE_FORMATS)('a subject called "total" comes back from %s, even if it adds up', async (format) => {
  const [book, copy] = [await memoryBook(), await memoryBook()];
  for (const id of ['a', 'total']) await book.records('player').add(id, 'stats.xp', 1);
  await importTable(copy, 'player', upload(await written((to) => exportTable(book, 'player', to, { format }))));
  expect(await copy.records('player').find()).toEqual(['a', 'total']);
});
