import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sandbox } from './cli.js';
import { start } from './running.js';

const counters = {
  xp: { periods: ['day'], cooldown: '60s' },
  level: { levels: { of: 'xp', thresholds: [100, 250] } },
  best: { streak: { of: 'xp', every: 'day', atLeast: 5, best: true } },
  calls: { periods: ['minute', 'hour'], keep: { minute: 60, hour: 48 } },
  seen: { type: 'time' },
  mutedUntil: { type: 'time', initial: 0 },
};
const guilds = { activities: 'open', properties: { joined: { type: 'time' } } };
const schemaOf = (declared: object) => ({
  timeZone: 'Europe/Berlin',
  records: { player: { stats: { counters: declared }, guilds } },
});

const NOON = Date.parse('2026-03-10T12:00Z');
const TERMINAL = { columns: 100 };

/** A book in which a was seen at noon, which is now, and b in the summer before. */
async function atNoon() {
  vi.useFakeTimers({ toFake: ['Date'], now: NOON });
  onTestFinished(() => void vi.useRealTimers());
  const box = sandbox();
  await box.init(schemaOf(counters));
  await box.text('set player a stats.seen=now');
  await box.text('set player b stats.seen=2025-07-01T10:00:00.123Z guilds.g1.joined=2025-07-01');
  return box;
}

describe('a time', () => {
  test.each([
    ['2026-03-10T12:00Z', NOON],
    ['2026-03-10T13:00', NOON],
    ['1773144000123', NOON + 123],
    ['now+10m', NOON + 600_000],
    ['now-1d', NOON - 86_400_000],
  ])('is written as %s, and is a number in JSON', async (time, timeMs) => {
    const { json } = await atNoon();
    await json(`set player c stats.seen=${time}`);
    await json(`submit player d stats.seen=${time}`);
    const value = /^\d+$/.test(time) ? Number(time) : time;
    await json('apply', { input: JSON.stringify({ type: 'player', id: 'e', set: { 'stats.seen': value } }) });
    for (const id of 'cde') expect(await json(`get player ${id} stats.seen`)).toBe(timeMs);
  });

  test('is refused with the forms that it takes', async () => {
    const { error } = await atNoon();
    expect((await error('set player a stats.seen=tomorrow')).message).toContain('"now+10m"');
    expect((await error('add player a stats.seen=now')).message).toContain('takes no "add"');
    expect((await error('submit player --everyone stats.seen=now')).message).toContain('Pass --yes');
  });

  test('that counts from now is the same to a retry key later on', async () => {
    const { json } = await atNoon();
    const mute = 'set player a stats.mutedUntil=now+10m --at-most stats.mutedUntil=now --key k';
    await json(mute);
    vi.setSystemTime(NOON + 5000);
    expect((await json(mute)).replayed).toBe(true);
  });

  test('is a limit in filters, of which the stricter holds', async () => {
    const { json, error } = await atNoon();
    const find = (...limits: string[]) =>
      `find player ${limits.map((one) => `--at-least stats.seen=${one}`).join(' ')}`;
    expect(await json(find('now-1d'))).toEqual(['a']);
    expect(await json(find('2025-07-01T10:00:00.123Z'))).toEqual(['a', 'b']);
    expect(await json(find('2025-07-01T10:00:00.124Z', '0'))).toEqual(['a']);
    expect(await json(find('now-999d', 'now-1d'))).toEqual(['a']);
    expect(await json(find('guilds.g1.joined'))).toEqual(['b']);
    expect((await error(find('now', '2026-01-01'))).code).toBe('USAGE');
    expect((await error(find('now', 'stats.mutedUntil'))).code).toBe('USAGE');
  });

  test.each([
    'get player b',
    'get player b stats',
    'top player stats.seen',
    'rank player b stats.seen',
    'summary player',
    'summary player stats.seen',
    'history player b',
    'reset player b stats.seen --dry-run',
  ])("is a date in %s: in the book's zone on a terminal, and exact in a pipe", async (line) => {
    const { text } = await atNoon();
    const [terminal, pipe] = [await text(line, TERMINAL), await text(line)];
    expect(terminal).toContain('2025-07-01 12:00:00+02:00');
    expect(pipe).toContain('\t2025-07-01T10:00:00.123Z');
    expect(terminal + pipe).not.toMatch(/\d{12}|\d,\d{3},/);
  });

  test('is exact when it is asked for alone, and none on a terminal while unwritten', async () => {
    const { text } = await atNoon();
    expect(await text('get player b guilds.*.joined', TERMINAL)).toBe('2025-06-30T22:00:00.000Z\n');
    expect(await text('get player b guilds.g1.*', TERMINAL)).toMatch(/g1 +2025-07-01 00:00:00\+02:00/);
    expect(await text('get player b stats.mutedUntil', TERMINAL)).toBe('none\n');
    expect(await text('get player b', TERMINAL)).toMatch(/mutedUntil +none/);
  });

  test('has no sum', async () => {
    const { text, json } = await atNoon();
    expect(await json('summary player stats.seen')).toMatchObject({ count: 2, sum: null, max: NOON });
    expect(await text('summary player stats.seen', TERMINAL)).not.toContain('sum');
    expect(await text('summary player stats.seen')).toContain('sum\t\n');
    expect(await text('summary player stats.mutedUntil', TERMINAL)).toBe('count  0\n');
  });

  test('is a date to watch, even if it was declared since the start', async () => {
    const { init, json, file, processOptions } = sandbox();
    await init(schemaOf({ xp: {} }));
    const { nextLine, nextRemark } = start(['watch'], processOptions);
    await nextRemark();
    await json(['schema', 'apply', file('next.json', JSON.stringify(schemaOf(counters)))]);
    await json('set player a stats.seen=2026-03-10T12:00Z');
    expect(await nextLine()).toBe('schema');
    expect(await nextLine()).toMatch(/\tstats\.seen\t1970-01-01T00:00:00\.000Z\t2026-03-10T12:00:00\.000Z$/);
  });
});

test('a cooldown says when to retry, in an edit and in apply, and --force overrides it', async () => {
  const { json, error } = await atNoon();
  await json('add player a stats.xp=1');
  const refused = { code: 'RULE_BROKEN', retryAt: '2026-03-10T12:01:00.000Z' };
  const input = '{"type":"player","id":"a","add":{"stats.xp":1}}';
  expect(await error('add player a stats.xp=1')).toMatchObject(refused);
  expect(await error('apply', { input })).toMatchObject(refused);
  expect(await error('apply --each', { input })).toMatchObject(refused);
  const { changes } = await json('add player a stats.xp=99 --force');
  expect(changes).toContainEqual({ path: 'stats.level', before: 0, after: 1 });
});

test('windows and short periods stand wherever a path does', async () => {
  const { json, text, error } = await atNoon();
  await json('add player a stats.calls=2 stats.xp=5 --at 2026-03-09T11:30Z');
  await json('set player a stats.calls@2026-03-10T11:59Z=3 stats.calls@hour-1=4');
  const range = 'stats.calls@2026-03-09T11Z..2026-03-10T11Z';
  expect(await text(`get player a ${range}`)).toBe('6\n');
  expect(await text('get player a stats@7days')).toBe('stats.xp@7days\t5\n');
  expect(await text(`top player ${range}`)).toBe('1\ta\t6\t\n');
  expect(await json('rank player a stats.calls@5minutes')).toEqual({ rank: 1, of: 1, value: 3 });
  expect(await json('summary player stats.xp@day-1')).toMatchObject({ sum: 5 });
  expect(await json(`find player --at-least ${range}=stats.xp@day-3..day --all stats.xp@2days`)).toEqual(['a']);
  expect(await text('series player stats.calls --every hour --from 2026-03-10T11Z')).toBe(
    '2026-03-10T11Z\t4\n2026-03-10T12Z\t0\n',
  );
  expect((await json('series player stats.calls')).at(-2)).toEqual({ period: '2026-03-10T11:59Z', value: 3 });
  expect((await error(`set player a ${range}=1`)).message).toContain('is a window');
});

test('hints know of streaks, levels and times', async () => {
  const { cli, json, error } = await atNoon();
  await json('add player a stats.xp=5 stats.calls=1');
  expect((await cli('reset player a stats.xp')).stderr).toContain('on their boards and in streaks.');
  expect((await cli('reset player a stats.calls')).stderr).toContain('on their boards. To clear');
  expect((await error('series player stats.level')).message).toContain('It follows "xp"');
  expect((await error('series player stats.seen')).message).toContain('A time has no periods');
});

test('schema show puts streaks, levels and times into words', async () => {
  const { init, text } = sandbox();
  await init(schemaOf({ ...counters, opens: { type: 'time', initial: NOON } }));
  const shown = await text('schema show', TERMINAL);
  for (const words of [
    'levels of xp at 100/250',
    'best streak of xp ≥ 5 every day',
    'initial 2026-03-10T12:00:00.000Z',
  ])
    expect(shown).toContain(words);
});

test('completion offers windows after a count, and now for a time', async () => {
  const { json } = await atNoon();
  const offers = (line: string) => json(['completion', 'bash', '--line', `statbook ${line}`]);
  expect(await offers('top player stats.calls@24')).toEqual(['stats.calls@24minutes', 'stats.calls@24hours']);
  expect(await offers('set player a stats.seen=n')).toEqual(['stats.seen=now']);
});
