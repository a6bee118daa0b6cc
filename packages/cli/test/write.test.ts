import { describe, expect, test } from 'vitest';
import { arcade } from './arcade.js';
import { sandbox } from './cli.js';

test('add, submit, set and reset are one update each, and print its changes', async () => {
  const { json, text, error } = await arcade();
  expect(await json('add player p1 stats.coins=1000')).toEqual({
    changes: [
      { path: 'stats.coins', before: 0, after: 1000 },
      { path: 'badges.veteran', before: false, after: true },
    ],
    replayed: false,
  });
  expect(await text('submit player p1 games.maze.highScore=900')).toBe('games.maze.highScore\t0\t900\n');
  expect(await text('submit player p1 games.maze.highScore=400')).toBe('');
  expect(await text('set player p1 badges.red=YES stats.coins=1')).toBe(
    'badges.red\tfalse\ttrue\nstats.coins\t1000\t1\n',
  );
  expect(await text('reset player p1 games.*.highScore')).toBe('games.maze.highScore\t900\t0\n');
  expect(await error('add player p1 stats.xp=1 stats.coins=-2')).toMatchObject({ code: 'OUT_OF_RANGE', limit: 0 });
  expect(await json('get player p1 stats.xp')).toBe(0);
});

test('options reach the update, and filters guard it', async () => {
  const { json, error } = await arcade({ p1: 5 });
  await json('add player p1 stats.xp=2 --at 2026-03-01T10:00Z --label Otter --key once');
  expect((await json('add player p1 stats.xp=2 --at 2026-03-01T10:00Z --label Otter --key once')).replayed).toBe(true);
  expect(await json('top player stats.xp@2026-03-01')).toMatchObject([{ id: 'p1', label: 'Otter', value: 2 }]);
  expect((await error('add player p1 stats.xp=1 --at-least stats.coins=6 --at-least stats.coins=1')).code).toBe(
    'CONDITION_FAILED',
  );
  await json('add player p1 stats.xp=1 --at-most stats.xp=stats.coins --none badges.banned');
  await json('set player p1 stats.seed=1');
  expect((await error('set player p1 stats.seed=2')).code).toBe('RULE_BROKEN');
  await json('set player p1 stats.seed=2 --force --reason typo');
  expect((await json('history player p1'))[0]).toMatchObject({ before: 1, after: 2, source: 'cli', reason: 'typo' });
  await json('set player p1 --label Heron');
  expect(await json('top player stats.xp')).toMatchObject([{ label: 'Heron', value: 3 }]);
});

test.each(['-5', '-Nx7q', '-help', 'a=b', 'a.b@example.org', '007', '__proto__', 'help', '900719925474099301'])(
  '%s is an ordinary id and activity',
  async (name) => {
    const { json } = await arcade();
    await json(['add', 'player', name, `items.${name}.owned=-3`, '--reason', name]);
    expect(await json(['get', 'player', name, `items.${name}.owned`])).toBe(-3);
    const same = `items.${name}.owned=items.${name}.owned`;
    expect(await json(['find', 'player', '--at-most', `items.${name}.owned=-3`, '--at-least', same])).toEqual([name]);
    expect(await json(['top', 'player', 'items.*.owned', '--around', name])).toMatchObject([{ id: name }]);
  },
);

test('after --, even an option is an id', async () => {
  const { json } = await arcade();
  await json('add -- player --force stats.coins=1');
  await json('add player -- -h stats.coins=1');
  expect(await json('find player')).toEqual(['--force', '-h']);
});

describe('a typed number', () => {
  test.each([
    ['coins', '9007199254740991', 9007199254740991],
    ['coins', '+1e3', 1000],
    ['coins', '011.0', 11],
    ['credit', '-.5', -0.5],
    ['credit', '0.30000000000000004', 0.3],
    ['heat', '0.10000000000000001', 0.1],
  ])('%s=%s is held exactly', async (name, typed, held) => {
    const { json } = await arcade();
    await json(`set player p1 stats.${name}=${typed}`);
    expect(await json(`get player p1 stats.${name}`)).toBe(held);
  });

  test('that would lose a digit, or is no number, is refused on the command line and in apply', async () => {
    const { error, json } = await arcade();
    for (const [name, typed, code] of [
      ['coins', '9007199254740993', 'OUT_OF_RANGE'],
      ['coins', '4503599627370496.5', 'BAD_VALUE'],
      ['coins', '1.000000001', 'BAD_VALUE'],
      ['coins', '1.00000000000000000001', 'BAD_VALUE'],
      ['coins', '1e-12', 'BAD_VALUE'],
      ['credit', '90071992547409.9', 'OUT_OF_RANGE'],
      ['heat', '1e999', 'OUT_OF_RANGE'],
      ['heat', '1e-999', 'BAD_VALUE'],
      ['heat', '3.14159265358979323846', 'BAD_VALUE'],
    ]) {
      expect((await error(`set player p1 stats.${name}=${typed}`)).code, typed).toBe(code);
      const input = `{"set":{"stats.${name}":${typed}},"type":"player","id":"p1"}`;
      expect((await error('apply', { input })).code, typed).toBe(code);
    }
    for (const typed of ['', '0x10', '1,000', '12abc', 'NaN', 'Infinity', 'true', '.'])
      expect((await error(`set player p1 stats.coins=${typed}`)).code, typed).toBe('BAD_VALUE');
    expect((await error('count player --at-least stats.coins=9007199254740993')).code).toBe('OUT_OF_RANGE');
    expect((await error('add player p1 stats.coins=1 stats.coins=2')).code).toBe('USAGE');
    expect(await json('count player')).toBe(0);
  });
});

describe('what loses data', () => {
  test.each(['delete player a', 'reset player --everyone stats.coins', 'set player --everyone stats.coins=0'])(
    '%s needs a yes',
    async (line) => {
      const { json, error } = await arcade({ a: 5 });
      expect(await error(line)).toMatchObject({ code: 'USAGE', message: expect.stringContaining('--yes') });
      expect((await error(line, { answer: '' })).message).toMatch(/nothing was changed/);
      await json(`${line} --dry-run`);
      expect(await json('get player a stats.coins')).toBe(5);
      await json(line, { answer: 'y' });
      expect(await json('get player a stats.coins')).toBe(0);
      await json(`${line} --yes`);
    },
  );

  test('a submit for everyone needs a yes only where it overwrites', async () => {
    const { init, json, error } = sandbox();
    await init({ records: { player: { stats: { counters: { best: { rule: 'max' }, level: { rule: 'last' } } } } } });
    await json('set player a stats.level=4');
    expect(await json('submit player --everyone stats.best=1')).toEqual({ changed: 1 });
    expect((await error('submit player --everyone stats.level=1')).message).toContain('--yes');
  });

  test('an exclusive group is not taken for a flag', async () => {
    const { init, error } = sandbox();
    await init({ records: { text: { style: { flags: ['left', 'right'], exclusive: { align: ['left', 'right'] } } } } });
    expect((await error('set text a style.align=left')).message).toContain('style.left=true');
  });

  test('--everyone takes the filters as its choice of subjects, and stays out of history', async () => {
    const { json } = await arcade({ a: 5, b: 50, c: 500 });
    expect(await json('add player --everyone stats.coins=1 --at-least stats.coins=50 --dry-run')).toEqual({
      changed: 2,
    });
    expect(await json('add player --everyone stats.coins=1 --at-least stats.coins=50')).toEqual({ changed: 2 });
    expect((await json('summary player stats.coins')).sum).toBe(557);
    expect(await json('history player b')).toHaveLength(1);
  });
});

test('compact asks only before it drops history, and says what it did', async () => {
  const { json, text, error } = await arcade();
  await json('add player p1 stats.coins=5 --at 2020-06-01');
  await json('add player p1 stats.coins=5');
  expect(await text('compact')).toMatch(/^The book took up [\d.]+ kB, and now takes up [\d.]+ kB\.\n$/);
  expect(await error('compact --history-before soon')).toMatchObject({ code: 'BAD_VALUE' });
  expect((await error('compact --history-before 2021-01-01')).message).toMatch(/before 202\d-.*Z\. Pass --yes/);
  expect(await json('history player p1')).toHaveLength(2);
  expect(await text('compact --history-before 2021-01-01', { answer: 'y' })).toMatch(/^Dropped 1 entry of history/);
  expect(await json('compact --history-before 2021-01-01 --yes')).toMatchObject({ historyDropped: 0 });
  expect(await json('history player p1')).toHaveLength(1);
});
