import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Schema, StatRecord } from '@statbook/core';
import { type ImportOptions, importTable } from '../../src/files/index.js';
import { applySchema } from '../../src/internal.js';
import { describeEachStore, openForTest } from '../backends.js';
import { arcade, contents, imported, memoryBook, refusal, upload } from './setup.js';

const players = (player: Schema['records'][string]): Schema => ({ records: { player } });

describeEachStore('importTable', ({ freshBook, freshTarget }) => {
  async function arcadeBook() {
    const book = await freshBook(arcade);
    const run = (content: string, options?: ImportOptions) => importTable(book, 'player', upload(content), options);
    return { book, run, players: book.records('player') };
  }

  test('folds rows by each rule, onto what the book holds, and reports what it did', async () => {
    const { book, run, players } = await arcadeBook();
    await players.update('a', { add: { 'stats.xp': 100 }, set: { 'badges.banned': true } });
    const report = await run(
      'id,xp,rating,speed,tutorial,banned,note\na,1,7.5,3,yes,no,x\nb,NA,-,,,,\na,2,6,2,no,no,\n',
    );
    expect(await contents(book)).toEqual([
      {
        id: 'a',
        'stats.xp': 103,
        'stats.rating': 7.5,
        'stats.speed': 2,
        'badges.tutorial': true,
        'badges.banned': true,
      },
      { id: 'b' },
    ]);
    expect(report).toMatchObject({ rows: 3, subjects: 2, unused: ['note'], skipped: 0, dryRun: false });
    expect(report.columns.slice(0, 2)).toEqual([
      { column: 'id', to: 'id' },
      { column: 'xp', to: 'stats.xp' },
    ]);

    await run('id,xp,rating,banned\na,5,1,no\n', { mode: 'set' });
    expect(await contents(book)).toMatchObject([{ 'stats.xp': 5, 'stats.rating': 1, 'badges.banned': false }, {}]);
    expect((await book.check()).problems).toEqual([]);
  });

  test('is one moment, so its ties list by id, after those that were there', async () => {
    const { run, players } = await arcadeBook();
    await players.add('z', 'stats.xp', 5);
    await run('id,xp\nc,5\na,5\nb,5\n');
    expect((await players.top('stats.xp')).map(({ id }) => id)).toEqual(['z', 'a', 'b', 'c']);
  });

  test('keeps the place among ties of a value that its rows change and change back', async () => {
    const { run, players } = await arcadeBook();
    for (const id of ['a', 'b']) await players.add(id, 'stats.coins', 5);
    await run('id,coins\na,2\na,-2\n');
    expect((await players.top('stats.coins')).map(({ id }) => id)).toEqual(['a', 'b']);
  });

  test('lists bad cells and broken rules together, or skips their rows', async () => {
    const { book, run } = await arcadeBook();
    const content = 'id,xp,coins\na,1,5\na,1,-9\nb,oops,1\nc,1,1\n';
    expect(await refusal(run(content))).toMatch(/2 faults.*\n.*line 3, column "coins".*below 0.*\n.*line 4, column 2/);
    expect(await contents(book)).toEqual([]);
    expect(await run(content, { skipBadRows: true })).toMatchObject({ rows: 4, subjects: 2, skipped: 2 });
    expect(await contents(book)).toEqual([
      { id: 'a', 'stats.xp': 1, 'stats.coins': 5 },
      { id: 'c', 'stats.xp': 1, 'stats.coins': 1 },
    ]);
  });

  test('refuses the same content into the same fields, however it was saved', async () => {
    const { book, run, players } = await arcadeBook();
    await run('id,xp,wins\na,1,2\n', { dryRun: true });
    await run('id,xp,wins\na,1,2\n', { skip: ['wins'] });
    expect(await refusal(run('\ufeffid;xp;wins\r\na;1;2\r\n'), 'ALREADY_IMPORTED')).toMatch(/"stats.xp".*`again`/);
    await run('id,xp,wins\na,1,2\n', { skip: ['xp'] });
    await run('id,xp,wins\na,1,2\n', { again: true });
    await refusal(importTable(book, 'player', [upload('id,xp\nb,1\n'), upload('id,xp\nb,1\n')]), 'ALREADY_IMPORTED');
    expect(await players.get('a', 'stats')).toMatchObject({ xp: 2, wins: 4 });
  });

  test('knows content again after a spreadsheet has saved it', async () => {
    const { run } = await arcadeBook();
    await run('id,xp,share,mean,won\na,11,0.5,7.25,true\n');
    for (const again of [
      'id,xp,share,mean,won\na,11.0,0.500,7.25,True\n',
      'id;xp;share;mean;won;;\r\na;11;0,50;7,25;TRUE;;\r\n',
      '[{"id":"a","xp":11.0,"share":0.5,"mean":7.25,"won":true}]',
    ])
      await refusal(run(again), 'ALREADY_IMPORTED');
    await run('id,xp,share,mean,won\na,"11,000",0.5,7.25,true\n');
  });

  test.each(['reading', 'writing'])('changes nothing if it is stopped while %s', async (when) => {
    const { book, run } = await arcadeBook();
    const stop = new AbortController();
    const work = run('id,xp\na,1\n', {
      signal: stop.signal,
      onProgress: ({ stage }) => stage === when && stop.abort('enough'),
    });
    await expect(work).rejects.toBe('enough');
    expect(await contents(book)).toEqual([]);
  });

  test('leaves the book free while it reads, and notices a change of its rules', async () => {
    const { book, players } = await arcadeBook();
    async function* slowly(meanwhile: () => Promise<unknown>) {
      yield Buffer.from('id,wins\n');
      await meanwhile();
      yield Buffer.from('a,1\n');
    }
    await importTable(book, 'player', { name: 'slow', content: slowly(() => players.add('a', 'stats.wins', 1)) });
    expect(await players.get('a', 'stats.wins')).toBe(2);

    const finer = structuredClone(arcade);
    Object.assign(finer.records.player.stats.counters.wins, { decimals: 2 });
    const content = slowly(() => applySchema(book, finer));
    await refusal(importTable(book, 'player', { name: 'slow', content }, { again: true }), 'SCHEMA_CONFLICT');
  });

  test('infers a book, and later adds the columns that are new', async () => {
    const target = await freshTarget();
    await importTable(target, 'team', upload('id,W,Won?\na,3,Y\n'), { infer: true });
    await importTable(target, 'team', upload('id,w,ERA\na,4,1.25\n'), { infer: true });
    const book = await openForTest(target);
    expect(await book.records('team').get('a')).toEqual({ stats: { W: 7, ERA: 1.25 }, flags: { 'Won?': true } });
  });
});

describe('headers', () => {
  test('match a path, a name, a former name or a label', async () => {
    const { rows, report } = await imported(
      'id,stats.xp,victories,gold pieces,Word Search: High score,team,perWin\na,1,2,3,4,Red,9\n',
    );
    expect(rows).toEqual([
      {
        id: 'a',
        'stats.xp': 1,
        'stats.wins': 2,
        'stats.coins': 3,
        'games.wordSearch.highScore': 4,
        'badges.red': true,
      },
    ]);
    expect(report.unused).toEqual(['perWin']);
  });

  test('match exactly first', async () => {
    const schema = players({ stats: { counters: ['W', 'h', 'H'] } });
    const { rows, report } = await imported('id,W%,W,H,h\na,1,2,3,4\n', {}, schema);
    expect([rows, report.unused]).toEqual([[{ id: 'a', 'stats.W': 2, 'stats.H': 3, 'stats.h': 4 }], ['W%']]);
  });

  test('that fit two values need `map`', async () => {
    const schema = players({ batting: { counters: ['H'] }, pitching: { counters: ['H'] } });
    expect(await refusal(imported('id,H\na,1\n', {}, schema))).toMatch(
      /"batting.H", "pitching.H".*`map: { "H": "batting.H" }`/,
    );
    expect((await imported('id,H\na,1\n', { map: { h: 'pitching.H' } }, schema)).rows).toEqual([
      { id: 'a', 'pitching.H': 1 },
    ]);
  });

  test('mean a property before a counter when rows have an activity', async () => {
    const schema = players({
      stats: { counters: ['score', 'xp'] },
      games: { activities: ['maze'], properties: ['score', 'best'] },
    });
    const options = { activity: 'game', map: { Top: 'games.*.best' } };
    expect((await imported('id,game,score,Top,xp\na,Maze,1,2,3\n', options, schema)).rows).toEqual([
      { id: 'a', 'games.maze.score': 1, 'games.maze.best': 2, 'stats.xp': 3 },
    ]);
    for (const activity of ['chess', '*', ''])
      expect(await refusal(imported(`id,game,score,Top\na,${activity},1,\n`, options, schema))).toMatch(
        /line 2.*activity/,
      );
  });

  test.each([
    [{ skip: ['cions'] }, 'BAD_FILE', /`skip`.*Did you mean "coins"/],
    [{ label: 'name' }, 'BAD_FILE', /`label`/],
    [{ map: { coins: 'stats.gold' } }, 'UNKNOWN_NAME', /"gold"/],
    [{ map: { coins: 'stats' } }, 'USAGE', /several/],
    [{ map: { coins: 'stats.perWin' } }, 'BAD_VALUE', /ratio/],
    [{ delimiter: ';;' }, 'USAGE', /one character/],
    [{ encoding: 'klingon' }, 'USAGE', /encoding/],
    [{ dryrun: true }, 'BAD_VALUE', /"dryRun"/],
  ])('the slip %j is refused', async (options, code, cause) => {
    expect(await refusal(imported('id,xp,coins\na,1,2\n', options as ImportOptions), code)).toMatch(cause);
  });
});

describe('rules', () => {
  const schema = players({
    stats: { counters: { wins: { maxChange: 10, history: true } } },
    badges: { flags: { veteran: { unlock: { atLeast: { 'stats.wins': 10 } } } } },
  });

  test('see each row: guards, unlocks and history', async () => {
    const { rows, book } = await imported('id,wins,veteran\na,6,0\na,6,0\n', {}, schema);
    expect(rows).toEqual([{ id: 'a', 'stats.wins': 12, 'badges.veteran': true }]);
    expect(await book.records('player').history('a')).toMatchObject([{ after: 12, source: 'import' }, { after: 6 }]);
    expect(await refusal(imported('id,wins\na,11\n', {}, schema))).toMatch(/at most 10/);
    expect((await imported('id,wins,veteran\na,11,0\n', { force: true, mode: 'set' }, schema)).rows[0]).toMatchObject({
      'badges.veteran': false,
    });
  });

  test('give what the same updates give one by one, whether or not rows are folded', async () => {
    const counters = {
      sum: {},
      max: { rule: 'max' },
      min: { rule: 'min' },
      last: { rule: 'last' },
      held: { min: -5, max: 5, clamp: true },
    } as const;
    const folding = players({ stats: { counters }, games: { activities: 'open', properties: counters } });
    const columns = ['stats', 'games.x', 'games.y'].flatMap((place) =>
      Object.keys(counters).map((name) => `${place}.${name}`),
    );
    const row = fc.tuple(
      fc.constantFrom('a', 'b'),
      fc.dictionary(fc.constantFrom(...columns), fc.integer({ min: -9, max: 9 }), { maxKeys: 3 }),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(row, { minLength: 1, maxLength: 30, size: 'max' }),
        fc.constantFrom('submit', 'set'),
        async (rows, mode) => {
          const { book } = await imported(
            JSON.stringify(rows.map(([id, values]) => ({ id, ...values }))),
            { mode },
            folding,
          );
          const expected = new StatRecord(folding, 'player');
          for (const [id, values] of rows) if (id === 'a') expected.update({ [mode]: values });
          expect(await book.records('player').get('a')).toEqual(expected.get());
          for (const path of Object.keys(counters).map((name) => `games.*.${name}`))
            expect(await book.records('player').get('a', path), path).toBe(expected.get(path));
        },
      ),
      { seed: 5, numRuns: 60 },
    );
  });

  test('list the first 20 faults, in order', async () => {
    const message = await refusal(importTable(await memoryBook(), 'player', upload(`id,xp\n${'a,x\n'.repeat(25)}`)));
    expect(message.match(/(?<=line )\d+/g)?.map(Number)).toEqual(Array.from({ length: 20 }, (_, index) => index + 2));
    expect(message).toContain('and 5 more');
  });
});
