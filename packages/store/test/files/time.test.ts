import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Schema } from '@statbook/core';
import { Calendar } from '@statbook/core/internal/model';
import { exportTable, type ImportOptions, importTable, TABLE_FORMATS } from '../../src/files/index.js';
import { toSerial } from '../../src/files/table/dates.js';
import type { Book } from '../../src/index.js';
import { describeEachStore, openForTest } from '../backends.js';
import { contents, refusal, sheetRow, upload, workbook, written } from './setup.js';

const schema = {
  timeZone: 'Europe/Berlin',
  records: {
    player: {
      stats: {
        counters: {
          xp: { periods: ['day'], cooldown: '60s' },
          level: { levels: { of: 'xp', thresholds: [10, 100] } },
          streak: { streak: { of: 'xp', every: 'day' } },
          best: { streak: { of: 'xp', every: 'day', best: true } },
          flame: { levels: { of: 'streak', thresholds: [2] } },
          calls: { periods: ['minute', 'hour'], keep: { minute: 60, hour: 48 } },
          perCall: { ratio: ['xp', 'calls'] },
          seen: { type: 'time' },
          first: { type: 'time', rule: 'min' },
        },
      },
      guilds: {
        activities: 'open',
        properties: {
          posts: { periods: ['day'], cooldown: '60s' },
          run: { streak: { of: 'posts', every: 'day' } },
          joined: { type: 'time' },
          regular: { type: 'flag', unlock: { atLeast: { posts: 10 } } },
        },
      },
    },
  },
} satisfies Schema;

const NOON = Date.parse('2026-03-10T12:00Z');
const DAY_MS = 86_400_000;

const bookAtNoon = () => openForTest(':memory:', { schema, now: () => NOON });
const read = (book: Book, content: string | Buffer, options?: ImportOptions) =>
  importTable(book, 'player', upload(content), options);

/** The values of `stats.seen` that a file gives, as ISO text. */
async function seenIn(content: string | Buffer, options?: ImportOptions) {
  const book = await bookAtNoon();
  await read(book, content, options);
  return (await contents(book)).map((row) => row['stats.seen']);
}

describeEachStore('a table with times, streaks and levels', (store) => {
  async function played() {
    const clock = { nowMs: NOON };
    const book = await store.freshBook(schema, { now: () => clock.nowMs });
    const players = book.records('player');
    for (const at of ['2026-03-09', '2026-03-10'])
      await players.update('ada', { add: { 'stats.xp': 6, 'guilds.g1.posts': 5 }, at, force: true });
    await players.update('ada', { set: { 'stats.seen': NOON + 123, 'guilds.g1.joined': '2025-07-01T10:00:00.001Z' } });
    await players.update('bob', { add: { 'stats.calls': 2 }, at: '2026-03-10T09:30Z' });
    return { book, clock };
  }

  test('shows dates, live streaks and levels, and neither runs nor cooldowns', async () => {
    const { book, clock } = await played();
    const lasting = {
      id: 'ada',
      'stats.xp': 12,
      'stats.level': 1,
      'stats.best': 2,
      'stats.seen': '2026-03-10T12:00:00.123Z',
      'guilds.g1.posts': 10,
      'guilds.g1.joined': '2025-07-01T10:00:00.001Z',
      'guilds.g1.regular': true,
    };
    expect((await contents(book))[0]).toEqual({ ...lasting, 'stats.streak': 2, 'stats.flame': 1, 'guilds.g1.run': 2 });
    expect(String(await written((stream) => exportTable(book, 'player', stream))).split('\n')).toEqual([
      'id,label,stats.xp,stats.level,stats.streak,stats.best,stats.flame,stats.calls,stats.perCall,stats.seen,stats.first,guilds.g1.posts,guilds.g1.run,guilds.g1.joined,guilds.g1.regular',
      'ada,,12,1,2,2,1,,,2026-03-10T12:00:00.123Z,,10,2,2025-07-01T10:00:00.001Z,true',
      'bob,,,,,,,2,0,,,,,,',
      '',
    ]);
    clock.nowMs += 2 * DAY_MS;
    expect((await contents(book))[0]).toEqual(lasting);
  });

  test.each(TABLE_FORMATS)('comes back from %s, less its read-only columns', async (format) => {
    const { book } = await played();
    const copy = await store.freshBook(schema, { now: () => NOON });
    const { unused } = await read(copy, await written((stream) => exportTable(book, 'player', stream, { format })));
    const readOnly = ['level', 'streak', 'best', 'flame', 'perCall'].map((name) => `stats.${name}`);
    expect(unused).toEqual([...readOnly, 'guilds.g1.run']);
    // An export holds no periods, so all of it counts for today.
    const restarted = { 'stats.streak': 1, 'stats.best': 1, 'stats.flame': 0, 'guilds.g1.run': 1 };
    const [ada, bob] = await contents(book);
    expect(await contents(copy)).toEqual([{ ...ada, ...restarted }, bob]);
  });

  test('is filtered by windows, relative periods, hours and times', async () => {
    const { book } = await played();
    const idsWith = async (atLeast: Record<string, number | string>) => {
      const text = await written((stream) =>
        exportTable(book, 'player', stream, { format: 'json', where: { atLeast } }),
      );
      return JSON.parse(String(text)).map(({ id }: { id: string }) => id);
    };
    expect(await idsWith({ 'stats.xp@2days': 12, 'stats.xp@day-1': 6, 'stats.streak': 2 })).toEqual(['ada']);
    expect(await idsWith({ 'stats.seen': 'now' })).toEqual(['ada']);
    expect(await idsWith({ 'stats.calls@2026-03-10T09Z': 1, 'stats.calls@4hours': 2 })).toEqual(['bob']);
    expect(await idsWith({ 'stats.calls@3hours': 1 })).toEqual([]);
    await refusal(idsWith({ 'stats.calls@49hours': 1 }), 'OUT_OF_RANGE');
  });

  test('neither obeys nor starts a cooldown when it is imported', async () => {
    const book = await store.freshBook(schema, { now: () => NOON });
    const players = book.records('player');
    await players.add('ada', 'stats.xp', 1);
    await read(book, 'id,xp,at\nada,2,2026-03-09\nada,4,2026-03-10\nbob,1,2026-03-10\n', { at: 'at' });
    expect(await players.get('ada', 'stats.xp')).toBe(7);
    await refusal(players.add('ada', 'stats.xp', 1), 'RULE_BROKEN');
    await players.add('bob', 'stats.xp', 1);
    expect(await players.get('bob', 'stats.xp')).toBe(2);
  });

  test('builds streaks, hours and minutes from the times of its rows, in any order', async () => {
    const book = await store.freshBook(schema, { now: () => NOON });
    const days = ['10', '02', '04', '09', '03'].map((day) => `ada,1,1,2026-03-${day} 12:30\n`);
    await read(book, `id,xp,calls,at\n${days.join('')}`, { at: 'at' });
    const paths = ['streak', 'best', 'calls@2026-03-10T11:30Z', 'calls@25hours', 'calls@26hours'];
    const values = await Promise.all(paths.map((path) => book.records('player').get('ada', `stats.${path}`)));
    expect(values).toEqual([2, 3, 1, 1, 2]);
    expect((await book.check()).problems).toEqual([]);
  });
});

describe('a column of times', () => {
  test.each([
    ['2026-03-10T12:00:00.123Z', '2026-03-10T12:00:00.123Z'],
    ['2026-03-10T12:00:00-05:00', '2026-03-10T17:00:00.000Z'],
    ['2026-03-10T13:00', '2026-03-10T12:00:00.000Z'],
    ['2026-07-10', '2026-07-09T22:00:00.000Z'],
    ['31.03.2026 2:00 PM', '2026-03-31T12:00:00.000Z'],
    ['46091.5', '2026-03-10T11:00:00.000Z'],
    ['1773144000123', '2026-03-10T12:00:00.123Z'],
    ['1773144000', '2026-03-10T12:00:00.000Z'],
    ['1773144000.123', '2026-03-10T12:00:00.123Z'],
    ['-315619200000', '1960-01-01T00:00:00.000Z'],
    ['"1,773,144,000,123"', '2026-03-10T12:00:00.123Z'],
    ['1 773 144 000', '2026-03-10T12:00:00.000Z'],
    ['"46091,5"', '2026-03-10T11:00:00.000Z'],
    ['31.03.26', '2026-03-30T22:00:00.000Z'],
    ['N/A', undefined],
  ])('reads %s', async (cell, time) => {
    expect(await seenIn(`id,seen\nada,${cell}\n`)).toEqual([time]);
  });

  test("reads a workbook's dates and JSON's numbers", async () => {
    const sheet = sheetRow('id', 'seen') + sheetRow('ada', '<c s="1"><v>46091.49999999</v></c>');
    expect(await seenIn(await workbook({ sheet }))).toEqual(['2026-03-10T11:00:00.000Z']);
    expect(await seenIn('{ "ada": { "seen": 1773144000123 } }')).toEqual(['2026-03-10T12:00:00.123Z']);
  });

  test.each([
    ['soon', undefined, 'is not a date'],
    ['now', undefined, 'is not a date'],
    ['true', undefined, 'is not a date'],
    ['2026-02-30', undefined, 'is not a date'],
    ['1.77314E+12', undefined, 'is not a date'],
    ['42', undefined, 'say what it counts'],
    ['1773144000123000', undefined, 'say what it counts'],
    ['42', 'dmy', 'cannot be read as a date'],
    ['1773144000', 'unix-ms', 'would be in 1970'],
    ['46091', 'unix', 'would be in 1970'],
  ])('refuses %s under the format %s', async (cell, dateFormat, fault) => {
    const message = await refusal(seenIn(`id,seen\nada,${cell}\n`, { dateFormat }));
    expect(message).toContain('line 2, column 2 ("seen")');
    expect(message).toContain(fault);
  });

  test('takes the order of day and month from a later row or the option, and never guesses it', async () => {
    const [april, march] = ['2026-04-02T22:00:00.000Z', '2026-03-03T23:00:00.000Z'];
    const file = 'id,seen,first\nada,03/04/2026,\n';
    expect(await seenIn(`${file}bob,,31/01/2026\n`)).toEqual([april, undefined]);
    expect(await seenIn(file, { dateFormat: 'mdy' })).toEqual([march]);
    expect(await refusal(seenIn(file))).toContain('could have the day or the month first');
  });

  test('reads Unix times beside dates in another format', async () => {
    const file = (at: string) => `id,seen,at\nada,1773144000123,${at}\n`;
    const seen = ['2026-03-10T12:00:00.123Z'];
    expect(await seenIn(file('03/02/2026'), { at: 'at', dateFormat: 'dmy' })).toEqual(seen);
    expect(await seenIn(file('1773144000'), { at: 'at', dateFormat: 'unix' })).toEqual(seen);
  });

  test('folds by its rule, in which 0 is no time, unless the mode is set', async () => {
    const book = await bookAtNoon();
    await read(book, 'id,first\nada,2026-03-02T00:00Z\nada,0\nada,2026-03-01T00:00Z\nada,2026-03-03T00:00Z\n');
    expect(await book.records('player').get('ada', 'stats.first')).toBe(Date.parse('2026-03-01'));
    await read(book, 'id,first\nada,0\n', { mode: 'set' });
    expect(await book.records('player').get('ada', 'stats.first')).toBe(0);
  });

  test.each(['csv', 'xlsx'] as const)('keeps every millisecond of any year through %s', async (format) => {
    const anyYear = fc.integer({ min: Date.UTC(1001, 0), max: Date.UTC(9999, 0) });
    const aroundClockChanges = ['2026-03-29T00:00Z', '2026-10-24T23:00Z'].flatMap((start) =>
      Array.from({ length: 8 }, (_, step) => Date.parse(start) + step * 1_799_999),
    );
    const times = [0, -1, 1, ...aroundClockChanges, ...fc.sample(anyYear, 300)];
    const book = await bookAtNoon();
    await book.apply(times.map((time, index) => ({ type: 'player', id: `p${index}`, set: { 'stats.seen': time } })));
    const copy = await bookAtNoon();
    await read(copy, await written((stream) => exportTable(book, 'player', stream, { format })));
    expect(await contents(copy)).toEqual(await contents(book));
  });

  test("is a spreadsheet's date in the schema's zone, where one can say it", () => {
    const serialOf = (time: string) => toSerial(Date.parse(time), new Calendar('Europe/Berlin'));
    expect(['2026-03-10T11:00Z', '2026-10-25T01:30Z', '1899-06-01'].map(serialOf)).toEqual([
      46091.5,
      undefined,
      undefined,
    ]);
  });
});

describe('the columns of an import', () => {
  test('go to an hour, a minute or a period ago by map', async () => {
    const book = await bookAtNoon();
    const map = { a: 'stats.calls@2026-03-10T09Z', b: 'stats.calls@2026-03-10T11:59Z', c: 'stats.xp@day-1' };
    await read(book, 'id,a,b,c\nada,1,2,3\n', { map });
    const paths = [...Object.values(map), 'stats.streak'];
    expect(await Promise.all(paths.map((path) => book.records('player').get('ada', path)))).toEqual([1, 2, 3, 1]);
  });

  test.each([
    ['stats.level', 'level'],
    ['guilds.*.run', 'streak'],
    ['stats.xp@7days', 'window'],
    ['stats.xp@2026-03-01..2026-03-05', 'window'],
  ])('cannot be mapped to %s', async (path, kind) => {
    const work = read(await bookAtNoon(), 'id,a\nada,1\n', { map: { a: path } });
    expect(await refusal(work, 'BAD_VALUE')).toContain(`"${path}", a ${kind}, which is read-only`);
  });

  test('go unused under the header of a window', async () => {
    const windows = ['stats.xp@7days', 'guilds.g1.posts@2026-03-01..2026-03-05'];
    const book = await bookAtNoon();
    expect((await read(book, `id,xp,${windows.join()}\nada,1,2,3\n`)).unused).toEqual(windows);
    expect(await book.records('player').get('ada', 'stats.xp@7days')).toBe(1);
  });

  test('are not inferred as times, nor over what is declared', async () => {
    const book = await bookAtNoon();
    const file = 'id,level,streak,perCall,seen,born,wins\nada,7,7,7,2026-03-10T12:00Z,2001-02-03,7\n';
    const { inferred, unused } = await read(book, file, { infer: true });
    expect(inferred?.['stats']).toEqual({ counters: { ...schema.records.player.stats.counters, wins: {} } });
    expect(unused).toEqual(['level', 'streak', 'perCall', 'born']);
  });

  test('do not hold back the unlock of a matrix flag by saying false', async () => {
    const book = await bookAtNoon();
    const file = 'id,guild,posts,regular\nada,g1,12,no\nada,g2,1,no\nbob,g1,12,\nbob,g1,-5,\n';
    await read(book, file, { activity: 'guild' });
    expect(await contents(book)).toMatchObject([{ 'guilds.g1.regular': true }, { 'guilds.g1.regular': true }]);
    expect((await contents(book))[0]).not.toHaveProperty(['guilds.g2.regular']);
  });
});
