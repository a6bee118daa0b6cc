import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { arcade } from './arcade.js';
import { sandbox } from './cli.js';

const TERMINAL = { columns: 80 };

test('a mistyped book is not made', async () => {
  const { error, db } = sandbox();
  expect((await error('get player p1')).code).toBe('NOT_FOUND');
  expect(existsSync(db)).toBe(false);
});

describe('into a pipe', () => {
  test('rankings and lists are exact values between tabs', async () => {
    const { text, json, cli } = await arcade({ d: 9000, c: 7, b: 7, a: 3 });
    expect(await text('top player stats.coins --ties dense')).toBe('1\td\t9000\t\n2\tc\t7\t\n2\tb\t7\t\n3\ta\t3\t\n');
    expect(await text('top player stats.coins --order asc --among d --among a --limit 1')).toBe('1\ta\t3\t\n');
    const [{ cursor }] = await json('top player stats.coins --limit 1');
    expect(await text(`top player stats.coins --limit 1 --after ${cursor}`)).toBe('2\tc\t7\t\n');
    expect(await text('rank player b stats.coins --none badges.veteran')).toBe('1\t3\t7\n');
    expect(await json('rank player nobody stats.coins')).toBeNull();
    expect(await text('count player --any badges.veteran --any badges.banned')).toBe('1\n');
    expect(await cli('find player --limit 2 --after a')).toEqual({
      status: 0,
      stdout: 'b\nc\n',
      stderr: 'For any more, raise --limit or pass --after c\n',
    });
    expect(await cli('find player --all badges.banned')).toMatchObject({ status: 0, stdout: '' });
  });

  test('a record is a path and a value on each line', async () => {
    const { text } = await arcade();
    await text('set player p1 stats.heat=0.12345678901234 games.maze.playCount=1234 badges.red=true');
    expect(await text('get player p1')).toContain(
      'stats.heat\t0.12345678901234\nstats.seed\t0\nbadges.veteran\tfalse\n',
    );
    expect(await text('get player p1 games.maze.*')).toBe('games.maze.highScore\t0\ngames.maze.playCount\t1234\n');
    expect(await text('get player p1 badges.team')).toBe('red\n');
  });

  test('summary, series and history', async () => {
    const { text, json } = await arcade({ a: 1, b: 3 });
    await text('add player a stats.xp=5 --at 2026-03-02T10:00Z');
    expect(await text('summary player stats.coins')).toMatch(/^count\t2\nsum\t4\n/);
    expect(await json('summary player')).toMatchObject({
      'stats.coins': { sum: 4 },
      'badges.banned': { count: 0, of: 2 },
      'games.*.playCount': { count: 0 },
    });
    expect(await text('series player stats.xp --from 2026-03-01 --to 2026-03-02')).toBe(
      '2026-03-01\t0\n2026-03-02\t5\n',
    );
    expect(await text('history player a --path stats.xp')).toContain(
      '2026-03-02T10:00:00.000Z\tstats.xp\t0\t5\tcli\t\n',
    );
  });
});

describe('on a terminal', () => {
  test('a record is counters, ticks and a grid', async () => {
    const { text } = await arcade({ p1: 1200 });
    await text('set player p1 stats.credit=2.5 games.maze.highScore=9100');
    expect(await text('get player p1', TERMINAL)).toMatchInlineSnapshot(`
      "stats
        xp          0
        coins   1,200
        credit      2.5  €
        heat        0
        seed        0

      badges
        ✓ veteran   · banned    · red       · blue

      games
                 highScore  playCount
        pinball          0          0
        maze         9,100          0

      items
        nothing yet
      "
    `);
    expect(await text('get player p1 games', { columns: 24 })).toMatchInlineSnapshot(`
      "games
                 highScore
        pinball          0
        maze         9,100

                 playCount
        pinball          0
        maze             0
      "
    `);
  });

  test('columns line up around wide characters, and only prose is cut to fit', async () => {
    const { text } = await arcade({ 東京太郎: 30, '👩‍🚀': 200, 'Zoe\u0308': 1 });
    await text(['set', 'player', '東京太郎', '--label', '長い名前'.repeat(10)]);
    expect((await text('top player stats.coins', { columns: 44 })).split('\n')).toEqual([
      'rank  id        stats.coins  label',
      '   1  👩‍🚀                200',
      '   2  東京太郎           30  長い名前長い名…',
      '   3  Zoe\u0308                 1',
      '',
    ]);
  });

  test('a summary has a histogram, and a schema is a table', async () => {
    const { text } = await arcade({ a: 1, b: 2, c: 2, d: 4 });
    expect(await text('summary player stats.coins', TERMINAL)).toMatchInlineSnapshot(`
      "count  sum  min  median  mean  p90  p99  max
          4    9    1       2  2.25    4    4    4

      from  below  count
         1      2      1  ████████████████████
         2      3      2  ████████████████████████████████████████
         3      4      0
         4      5      1  ████████████████████
      "
    `);
    expect(await text('schema show', TERMINAL)).toMatchInlineSnapshot(`
      "player
        stats.xp           counter    ranked, periods day/week
        stats.coins        counter    min 0
        stats.credit       counter    decimals 2, unit €
        stats.heat         counter    type float
        stats.seed         counter    once
        badges.veteran     flag       unlock stats.coins ≥ 1000
        badges.banned      flag
        badges.red         flag
        badges.blue        flag
        badges.team        exclusive  red, blue
        games              matrix     pinball, maze
        games.*.highScore  property   rule max
        games.*.playCount  property
        items              matrix     any activity
        items.*.owned      property

      Time zone UTC, version 0. --json shows it in full.
      "
    `);
  });

  test('colour obeys NO_COLOR, and never goes into a pipe', async () => {
    const { text } = await arcade({ a: 1 });
    expect(await text('get player a', { ...TERMINAL, env: { NO_COLOR: '' } })).toContain('\x1b[');
    expect(await text('get player a', TERMINAL)).not.toContain('\x1b');
    expect(await text('get player a', { env: { NO_COLOR: '' } })).not.toContain('\x1b');
  });
});

test('control characters never reach the output, and --json still carries them', async () => {
  const odd = 'a\x1b[2J\x9b\x07\u202e\r\tz';
  const { cli, json } = await arcade();
  await json(['add', 'player', odd, `items.${odd}.owned=1`, '--label', odd, '--reason', odd]);
  const lines = [
    ['top', 'player', `items.${odd}.owned`],
    ['top', 'player', `items.${odd}.owned`, '--with', 'items', '--with', `items.${odd}.*`],
    ['list', 'player', '--with', 'items', '--limit', '1'],
    ['merge', 'player', odd, `${odd}2`, '--dry-run'],
    ['find', 'player', '--limit', '1'],
    ['get', 'player', odd],
    ['history', 'player', odd],
    ['add', 'player', odd, `items.${odd}.owned=1`],
    ['delete', 'player', odd, '--dry-run'],
    ['get', odd, odd],
    [odd],
  ];
  for (const line of lines) {
    for (const { stdout, stderr } of [await cli(line), await cli(line, TERMINAL), await cli([...line, '--json'])]) {
      expect(stdout + stderr, line[0]).toContain('\\u001b');
      expect((stdout + stderr).replace(/[\n\t]/g, ''), line[0]).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  }
  expect(await json('find player')).toEqual([odd]);
});

test('a backup is a sound book', async () => {
  const { json, file } = await arcade({ a: 5 });
  await json(['backup', file('copy.db')]);
  expect(await json(['check', '--db', file('copy.db')])).toMatchObject({ ok: true, subjects: 1 });
  expect(await json(['history', 'player', 'a', '--db', file('copy.db')])).toHaveLength(1);
});
