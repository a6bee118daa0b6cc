import { describe, expect, test } from 'vitest';
import { widestOf } from '../src/output/width.js';
import { splitWords } from '../src/shell/words.js';
import { arcade, SCHEMA } from './arcade.js';
import { sandbox } from './cli.js';

const UUID = '550e8400-e29b-41d4-a716-446655440000';
const CUT = '… marks cut text. --json has it all.\n';
const COINS = { a: 9, b: 7, c: 7, d: 7, e: 3 };

/** Two players, of whom one has a value of every kind. */
async function club() {
  const box = sandbox();
  const more = { tags: { flags: 'open' }, visits: { counters: { last: { type: 'time' } } } };
  await box.init({ timeZone: 'Europe/Berlin', records: { player: { ...SCHEMA.records.player, ...more } } });
  const values = `stats.coins=1200 stats.credit=2.5 stats.heat=0.12345678901234 visits.last=2026-03-02T10:00:00.250Z
    badges.red=true tags.vip=true tags.early=true games.maze.highScore=9100 items.lamp.owned=2 items.key.owned=1`;
  await box.json(['set', 'player', 'ann', ...values.split(/\s+/), '--label', 'Ann']);
  await box.json('add player 東京 stats.coins=5 stats.xp=40');
  return box;
}

/** The words that a hint says to pass. */
const hinted = (stderr: string) => splitWords(/pass (.*)\n$/.exec(stderr)?.[1] ?? '').words;

describe('top', () => {
  test('--with adds values to the rows of a page, and to those around a subject', async () => {
    const { json, text } = await club();
    expect(await json('top player stats.coins --with stats.xp@week --with badges.team --offset 1')).toEqual([
      {
        rank: 2,
        id: '東京',
        value: 5,
        cursor: expect.any(String),
        values: { 'stats.xp@week': 40, 'badges.team': null },
      },
    ]);
    expect(await text('top player stats.coins --around 東京 --with badges.red')).toBe(
      '1\tann\t1200\ttrue\tAnn\n2\t東京\t5\tfalse\t\n',
    );
    expect((await json('top player stats.coins'))[0]).not.toHaveProperty('values');
  });

  test('the hint of a full page leads to the next, by offset or by cursor', async () => {
    const { cli, json } = await arcade(COINS);
    const line = 'top player stats.coins --with stats.xp --limit 2'.split(' ');
    const [{ cursor }] = await json(line);
    for (const start of [
      ['--offset', '1'],
      ['--after', cursor],
    ]) {
      const page = await cli([...line, ...start]);
      expect(page.stdout).toBe('2\tb\t7\t0\t\n2\tc\t7\t0\t\n');
      const next = await cli([...line, ...start, ...hinted(page.stderr)]);
      expect(next.stdout).toBe('2\td\t7\t0\t\n5\te\t3\t0\t\n');
    }
    expect((await cli([...line, '--offset', '4'])).stderr).toBe('');
    expect((await cli(line)).stderr).toBe('');
  });

  test('an empty page says why it is empty', async () => {
    const { cli, json } = await arcade(COINS);
    const cursor = (await json('top player stats.coins')).at(-1).cursor;
    for (const [words, stderr] of Object.entries({
      'stats.coins --offset 5': 'This board has 5 rows, so --offset 5 is past its end.\n',
      'stats.coins --offset 3 --at-least stats.coins=8': 'This board has 1 row, so --offset 3 is past its end.\n',
      'stats.xp --offset 5': 'Nobody is on this board.\n',
      'stats.coins --offset 1 --limit 0': '',
      [`stats.coins --after ${cursor}`]: 'Nobody else is on this board.\n',
      'stats.coins --around z': '"z" is not on this board.\n',
    }))
      expect(await cli(`top player ${words} --with stats`, { columns: 80 }), words).toEqual({
        status: 0,
        stdout: '',
        stderr,
      });
    expect(await cli('top player stats.coins --offset 5 --json')).toEqual({ status: 0, stdout: '[]\n', stderr: '' });
  });

  test('the subject of --around stands out, however the table is laid out', async () => {
    const { text } = await club();
    const boldAt = async (columns: number) =>
      (await text('top player stats.coins --around ann --with visits.last', { columns, env: { NO_COLOR: '' } }))
        .split('\n')
        .filter((line) => line.startsWith('\x1b[1m'));
    const ann = expect.stringContaining('1  ann');
    expect([await boldAt(80), await boldAt(40), await boldAt(30)]).toEqual([[ann], [ann, ann], [ann]]);
  });
});

describe('list', () => {
  test("gives the library's rows, filtered and paged", async () => {
    const { json, text, cli } = await arcade(COINS);
    expect(await json('list player --among e --among nobody --among a --with stats.coins')).toEqual([
      { id: 'a', values: { 'stats.coins': 9 } },
      { id: 'e', values: { 'stats.coins': 3 } },
    ]);
    expect(await text('list player --at-least stats.coins=7 --after b')).toBe('c\t\nd\t\n');
    expect(await text('list player --limit 1', { columns: 80 })).toBe('id\na\n');
    expect(await cli('list player --all badges.red')).toEqual({ status: 0, stdout: '', stderr: 'Nobody matches.\n' });
    expect((await cli('list player --after e')).stderr).toBe('Nobody else matches.\n');
    expect((await cli('list player --limit 0')).stderr).toBe('');
  });

  test('a wrong path is refused, even with no rows', async () => {
    const { error } = await arcade();
    expect(await error('list player --with stats.px')).toMatchObject({ code: 'UNKNOWN_NAME', path: 'stats.px' });
  });

  test.each(['list', 'find'])('the hint of %s can be pasted, whatever the id', async (command) => {
    const ids = ["a $b's", `b${'x'.repeat(200)}`, 'c\td'];
    const { cli } = await arcade(Object.fromEntries(ids.map((id) => [id, 1])));
    const line = [command, 'player', '--limit', '1'];
    const first = await cli(line);
    const second = await cli([...line, ...hinted(first.stderr)]);
    const third = await cli([...line, ...hinted(second.stderr)]);
    expect([first, second, third].map(({ stdout }) => stdout.trimEnd())).toEqual([ids[0], ids[1], 'c\\td']);
    expect(third.stderr).toContain('as --json gives it');
  });

  test('works in the shell, where * needs no quotes', async () => {
    const { text } = await club();
    const input = 'list player --with games.maze.* --among ann\nhas player ann\n';
    expect(await text('shell', { input })).toBe('ann\t9100\t0\tAnn\ntrue\n');
  });
});

test('a pipe gets exact values, in columns that do not depend on the rows', async () => {
  const { text } = await club();
  const cellsOf = async (paths: string) =>
    (await text(['list', 'player', ...paths.split(' ').flatMap((path) => ['--with', path])]))
      .split('\n', 2)
      .map((line) => line.split('\t').slice(1, -1));
  expect(await cellsOf('stats.heat visits badges.team stats.coins stats.coins')).toEqual([
    ['0.12345678901234', '2026-03-02T10:00:00.250Z', 'red', '1200', '1200'],
    ['0', '1970-01-01T00:00:00.000Z', '', '5', '5'],
  ]);
  expect(await cellsOf('games badges stats@week')).toEqual([
    ['0', '0', '9100', '0', 'true', 'false', 'true', 'false', '0'],
    ['0', '0', '0', '0', 'false', 'false', 'false', 'false', '40'],
  ]);
  expect(await cellsOf('tags items')).toEqual([
    ['{"early":true,"vip":true}', '{"key":{"owned":1},"lamp":{"owned":2}}'],
    ['{}', '{}'],
  ]);
});

describe('on a terminal', () => {
  test('each kind of value reads well, and one that is asked for twice shows once', async () => {
    const { text } = await club();
    const line = 'top player stats.coins --with stats.coins --with stats.credit --with visits.last --with badges.team';
    expect(await text(`${line} --with badges.red --with stats.credit`, { columns: 160 })).toMatchInlineSnapshot(`
      "rank  id    stats.coins  stats.credit (€)  visits.last                badges.team  badges.red  label
         1  ann         1,200               2.5  2026-03-02 11:00:00+01:00  red                   ✓  Ann
         2  東京            5               0    none                       none                  ·
      "
    `);
    expect(await text('list player --with games.maze.* --with stats@week --with tags --with items', { columns: 160 }))
      .toMatchInlineSnapshot(`
      "id    games.maze.highScore  games.maze.playCount  stats.xp@week  tags        items                        label
      ann                  9,100                     0              0  early, vip  key: owned 1; lamp: owned 2  Ann
      東京                     0                     0             40  none        none
      "
    `);
  });

  test('a column in which nobody has a value is still there', async () => {
    const { text } = await arcade({ a: 1 });
    expect(await text('list player --with badges.team --with items', { columns: 80 })).toBe(
      'id  badges.team  items\na   none         none\n',
    );
  });

  test('columns that do not fit go on below, and the label stays in the first band', async () => {
    const { text } = await club();
    expect(await text('top player stats.coins --with stats', { columns: 50 })).toMatchInlineSnapshot(`
      "rank  id    stats.coins  stats.xp  label
         1  ann         1,200         0  Ann
         2  東京            5        40

      rank  id    stats.credit (€)  stats.heat
         1  ann                2.5      0.1235
         2  東京               0        0

      rank  id    stats.seed
         1  ann            0
         2  東京           0
      "
    `);
  });

  test('where a column does not fit beside the ids, each row is a block', async () => {
    const { text, cli } = await club();
    await text(['set', 'player', UUID, 'stats.coins=1', '--label', '長い名前'.repeat(10)]);
    const { stdout, stderr } = await cli('list player --with stats.coins --with visits --at-least stats.coins=1', {
      columns: 40,
    });
    expect(stdout).toMatchInlineSnapshot(`
      "550e8400-e29b-41d4-a716-446655440000
        label
          長い名前長い名前長い名前長い名前長…
        stats.coins  1
        visits.last  none

      ann
        label        Ann
        stats.coins  1,200
        visits.last  2026-03-02 11:00:00+01:00

      東京
        stats.coins  5
        visits.last  none
      "
    `);
    expect(stderr).toBe(CUT);
  });

  test('long texts share the room, and a note says that they were cut', async () => {
    const { text, cli } = await club();
    await text(['set', 'player', 'ann', '--label', 'Ann of the Very Long Name']);
    const line = 'list player --among ann --with items';
    expect(await cli(line, { columns: 45 })).toMatchObject({
      stdout: 'id   items                label\nann  key: owned 1; lamp…  Ann of the Very Lo…\n',
      stderr: CUT,
    });
    expect((await cli(line, { columns: 80 })).stderr).toBe('');
  });

  test('at any width no line is too long, no value is lost, and the note is true', async () => {
    const { text, cli } = await club();
    await text(['set', 'player', '東京', '--label', '長い名前👩‍🚀'.repeat(5)]);
    const line = 'top player stats.coins --with stats --with games --with badges --with visits --with items';
    const wanted = (await text(line, { columns: 1000 })).match(/\b\w+\.[a-z][\w.]+|\d[\d,.:+-]+/g) ?? [];
    expect(wanted.length).toBeGreaterThan(20);
    for (let columns = 30; columns <= 340; columns += 7) {
      const { stdout, stderr } = await cli(line, { columns });
      expect(widestOf(stdout.split('\n'))).toBeLessThanOrEqual(columns);
      expect(wanted.filter((word) => !stdout.includes(word))).toEqual([]);
      expect(stderr).toBe(stdout.includes('…') ? CUT : '');
    }
  });
});
