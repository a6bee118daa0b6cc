import { existsSync, readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { importTable, load, save, type SaveFormat } from '../../src/files/index.js';
import type { Book } from '../../src/index.js';
import { applySchema } from '../../src/internal.js';
import { describeEachStore, openForTest } from '../backends.js';
import { AWKWARD_IDS, earlierSchema, fillBook, fullSchema, NOW } from './full-book.js';
import { arcade, contents, fixture, folder, memoryBook, refusal, upload, written } from './setup.js';

const FORMATS = ['json', 'xml'] as const;
const golden = (format: SaveFormat) => readFileSync(fixture(`format-1.${format}`), 'utf8');
const saved = async (book: Book, format: SaveFormat = 'json') =>
  String(await written((stream) => save(book, stream, { format })));

async function loaded(content: string | Buffer) {
  const target = folder()('book.db');
  await load(target, upload(content));
  return openForTest(target, { now: () => NOW });
}

describeEachStore('saves', ({ freshTarget, freshBook }) => {
  test('the book that format 1 was saved from is still saved so, but for its moments', async () => {
    const target = await freshTarget();
    await (await openForTest(target, { schema: earlierSchema(), now: () => NOW })).close();
    const book = await openForTest(target, { now: () => NOW });
    await fillBook(book);
    const timeless = (text: string) => text.replace(/reached="\d+"/g, '');
    expect(timeless(await saved(book, 'xml'))).toBe(timeless(golden('xml')));
  });

  test.each(FORMATS)('the %s file of format 1 loads with every value, and saves to the same bytes', async (format) => {
    const target = await freshTarget();
    expect(await load(target, fixture(`format-1.${format}`))).toEqual({ subjects: 18, values: 98 });
    const book = await openForTest(target, { now: () => NOW });
    const players = book.records('player');
    expect(await book.schema()).toEqual(fullSchema);
    expect(await players.get('ada')).toEqual({
      stats: {
        xp: 9,
        coins: 10.05,
        lives: 3,
        lap: 0.1 + 0.2,
        seed: -Number.MAX_SAFE_INTEGER,
        wins: 2,
        played: 3,
        winRate: 0.667,
      },
      badges: { veteran: false, banned: true, red: true, blue: false },
      games: { maze: { level: 2, best: 0, done: true }, pinball: { level: 7, best: 0, done: false } },
      guilds: { 'a.b@c': { messages: 4 } },
      items: { 'rope ladder': true },
    });
    const read = (...paths: string[]) => Promise.all(paths.map((path) => players.get('ada', path)));
    expect(await read('stats.xp@2026-02-01', 'stats.xp@2026-W05', 'stats.xp@2026-02', 'stats.xp@2026')).toEqual([
      9, 9, 9, 9,
    ]);
    expect(await read('guilds.*.messages@2026-02', 'games.*.level', 'games.*.best', 'badges.*')).toEqual([4, 7, 0, 2]);
    const board = await players.top('stats.xp', { limit: 99 });
    expect(board.map(({ id }) => id)).toEqual(['ada', ...AWKWARD_IDS]);
    expect(board[0]?.label).toBe(' "Ada" & <co>\r\n');
    expect(await players.top('stats.xp@day', { limit: 99 })).toMatchObject(AWKWARD_IDS.map((id) => ({ id, value: 5 })));
    expect([await players.top('games.maze.best'), await players.top('games.pinball.best')]).toMatchObject([
      [{ id: 'ada' }],
      [],
    ]);
    expect([await players.count(), await book.records('team').get('ada', 'stats.9')]).toEqual([16, 1]);
    expect((await book.check()).problems).toEqual([]);
    for (const other of FORMATS) expect(await saved(book, other)).toBe(golden(other));

    await applySchema(book, earlierSchema());
    expect(await read('stats.karma', 'badges.beta', 'games.*.best', 'quests.cave.steps', 'stats.played@2026')).toEqual([
      1.5,
      true,
      99,
      6,
      3,
    ]);
    expect(await book.records('pet').get('rex', 'stats.age')).toBe(4);
  });

  test('a book that has subjects is loaded into only with `replace`', async () => {
    const target = await freshTarget();
    const book = await openForTest(target, { schema: arcade });
    await book.records('player').add('old', 'stats.xp', 1);
    const before = await saved(book);
    expect(await refusal(load(target, upload(golden('json'))), 'CONDITION_FAILED')).toContain('`replace`');
    await load(target, upload(golden('json')), { replace: true, dryRun: true });
    await refusal(load(target, upload(golden('json').replace('"id": "08"', '"id": "7"')), { replace: true }));
    expect(await saved(book)).toBe(before);
    await load(target, upload(golden('json')), { replace: true });
    expect(await saved(await openForTest(target))).toBe(golden('json'));
  });

  test('a write after a load ranks after the loaded ties, even if the clock is behind them', async () => {
    const book = await freshBook(fullSchema, { now: () => Date.parse('2026-12-01') });
    await load(book, upload(golden('json')));
    await book.records('player').add('0', 'stats.xp', 5);
    expect((await book.records('player').top('stats.xp', { limit: 99 })).at(-1)?.id).toBe('0');
  });

  test('70,000 values of one subject, and flags far past the 64th, come back', async () => {
    const flags = Array.from({ length: 130 }, (_, index) => `f${index + 1}`);
    const schema = {
      records: { player: { badges: { flags }, map: { activities: 'open', properties: ['n'] } } },
    } as const;
    const values = Object.fromEntries(Array.from({ length: 70_000 }, (_, index) => [`map.${index}.n`, 1]));
    const chosen = ['f32', 'f33', 'f54', 'f64', 'f65', 'f130'];
    const subjects = [
      { type: 'player', id: 'wide', values },
      ...chosen.map((id) => ({ type: 'player', id, values: { [`badges.${id}`]: true } })),
    ];
    const book = await freshBook(schema);
    await load(book, upload(JSON.stringify({ format: 'statbook', version: 1, schema, subjects })));
    expect(await book.records('player').get('wide', 'map.*.n')).toBe(70_000);
    for (const id of chosen) expect(await book.records('player').find({ all: [`badges.${id}`] })).toEqual([id]);
  });
});

test('a save loads the same after another tool has saved it again', async () => {
  const { format, version, schema, retired, subjects } = JSON.parse(golden('json'));
  const forms = [
    JSON.stringify({ subjects: subjects.toReversed(), schema, retired, version, format }),
    iconv.encode(golden('json').replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true }),
    iconv.encode(golden('xml').replace('UTF-8', 'windows-1252').replace('🎲', '&#x1F3B2;'), 'windows-1252'),
    `\ufeff${golden('xml').replaceAll('\n', '\r\n').replace('<subjects>', '<subjects><!-- generated -->')}`,
  ];
  for (const form of forms) expect(await saved(await loaded(form))).toBe(golden('json'));
});

test('an edited value brings its roll-ups and ratios along, and unlocks nothing', async () => {
  const edited = golden('json')
    .replace('"games.maze.best": 0', '"games.pinball.best": 50')
    .replace('"stats.wins": 2,', '"stats.wins": 3,');
  const book = await loaded(edited);
  expect(await book.records('player').get('ada')).toMatchObject({ stats: { winRate: 1 }, badges: { veteran: false } });
  expect(await book.records('player').get('ada', 'games.*.best')).toBe(50);
  expect((await book.check()).problems).toEqual([]);
});

test('an edited value of a removed activity brings its ratio along', async () => {
  const schemaWith = (...activities) => ({
    records: {
      player: { games: { activities, properties: { wins: {}, plays: {}, rate: { ratio: ['wins', 'plays'] } } } },
    },
  });
  const source = await memoryBook(schemaWith('maze', 'golf'));
  await source.records('player').update('ada', { add: { 'games.golf.wins': 1, 'games.golf.plays': 4 } });
  await applySchema(source, schemaWith('maze'));
  const book = await loaded((await saved(source)).replace('"games.golf.wins": 1', '"games.golf.wins": 2'));
  expect((await book.check()).problems).toEqual([]);
  await applySchema(book, schemaWith('maze', 'golf'));
  expect(await book.records('player').get('ada', 'games.golf.rate')).toBe(0.5);
});

test('a book that was not awaited is refused as such', async () => {
  const pending = memoryBook(arcade);
  expect(await refusal(load(pending, upload(golden('json'))), 'USAGE')).toContain('await');
  expect(await refusal(importTable(pending, 'player', upload('id\np1')), 'USAGE')).toContain('await');
  await pending;
});

test.each([
  ['json', '"stats.coins": 10.05', '"stats.coins": -1', /line \d+: .*below 0/],
  ['json', '"stats.coins": 10.05', '"stats.coins": 10.055', /2 decimal places/],
  ['json', '"stats.lives": 3', '"stats.lives": 4', /outside its bounds/],
  ['json', '"stats.coins": 10.05', '"stats.cions": 1', /Did you mean "coins"/],
  ['json', '"stats.coins": 10.05', '"stats.coins": 1, "stats.gold": 2', /given twice/],
  ['json', '"stats.coins": 10.05', '"stats.coins": 10.05000000000000000001', /every digit/],
  ['json', '"reached": {', '"reached": {"a": 1, "a": 2, ', /"a" is given twice in "reached"/],
  ['json', '"stats.coins": 10.05', '"stats.xp@week": 1', /named in full/],
  ['json', '"stats.coins": 10.05', '"games.*.best": 1', /worked out/],
  ['json', '"stats.coins": 10.05', '"badges.blue": true', /exclusive/],
  ['json', '"id": "08"', '"id": 8', /id must be a string/],
  ['json', '"id": "08"', '"id": "7"', /"7" is on line \d+ and again on line \d+/],
  ['json', '"id": "08", "values"', '"id": "08", "valeus"', /Did you mean "values"/],
  ['json', '"rule": "min"', '"rule": "least"', /schema cannot be used/],
  ['json', '"subjects"', '"players"', /no "subjects"/],
  ['xml', '>10.05<', '>ten<', /line \d+: .*finite number/],
  ['xml', '<subjects>', '<subjects><player/>', /<player>/],
  ['xml', '<statbook', '<!DOCTYPE s [<!ENTITY a "aaaa">]><statbook', /DOCTYPE/],
  ['xml', 'id="08"', 'id="&a;"', /undefined entity/],
] as const)('a %s save with %s changed to %s is refused', async (format, from, to, cause) => {
  const target = folder()('book.db');
  expect(await refusal(load(target, upload(golden(format).replace(from, to))))).toMatch(cause);
  expect(existsSync(target)).toBe(false);
});

test.each(FORMATS)('a %s save from a later release is known as such', async (format) => {
  const later = golden(format)
    .replace(/(?<="version": |<statbook version=")1/, '3')
    .replaceAll('subject', 'thing');
  await refusal(load(await memoryBook(), upload(later)), 'NEWER_FORMAT');
});

test.each(FORMATS)(
  'an empty, truncated or zero-filled %s file is refused by name, and nothing is touched',
  async (format) => {
    const [file, book, whole] = [folder(), await memoryBook(), golden(format).trimEnd()];
    await book.records('player').add('a', 'stats.xp', 1);
    const cuts = [0, 1, 40, whole.length >> 1, whole.lastIndexOf('\n'), whole.length - 1].map((end) =>
      whole.slice(0, end),
    );
    for (const content of [...cuts, '\0'.repeat(4096), whole.slice(0, -99) + '\0'.repeat(99), 'id,xp\n']) {
      expect(await refusal(load(book, file('broken', content), { replace: true }))).toContain(file('broken'));
      expect(readFileSync(file('broken'), 'utf8')).toBe(content);
    }
    expect(await contents(book)).toEqual([{ id: 'a', 'stats.xp': 1 }]);
  },
);
