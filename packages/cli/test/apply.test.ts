import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { arcade, SCHEMA } from './arcade.js';
import { sandbox } from './cli.js';

const line = (id: string, coins: number) => JSON.stringify({ type: 'player', id, add: { 'stats.coins': coins } });

test('lines are one transaction', async () => {
  const { json, error } = await arcade({ a: 10 });
  expect((await error('apply', { input: `${line('b', 20)}\n${line('a', -20)}` })).code).toBe('OUT_OF_RANGE');
  expect(await json('apply --dry-run', { input: line('b', 1) })).toHaveLength(1);
  expect(await json('find player')).toEqual(['a']);
  expect(await json('apply -', { input: `${line('b', 7)}\n${line('b', -2)}\n` })).toMatchObject([
    { changes: [{ after: 7 }] },
    { changes: [{ after: 5 }] },
  ]);
  expect(await json('history player b')).toEqual([]);
  expect(await json('apply')).toEqual([]);
});

test('--key makes a retry of all the lines safe', async () => {
  const { json, error } = await arcade({ a: 10 });
  const input = [line('a', -3), line('b', 3), line('a', -3), line('c', 3)].join('\n');
  await json('apply --key order --dry-run', { input });
  expect(await json('apply --key order', { input })).toMatchObject(Array(4).fill({ replayed: false }));
  expect(await json('apply --key order', { input })).toMatchObject(Array(4).fill({ replayed: true }));
  expect(await json('get player a stats.coins')).toBe(4);
  expect((await error('apply --key order', { input: line('a', 1) })).code).toBe('KEY_REUSED');
  expect((await error('apply --key order --each', { input })).code).toBe('USAGE');
});

test('a line writes through *, as the other commands do', async () => {
  const { json } = await arcade();
  await json('apply', { input: '{"type":"player","id":"a","add":{"games.*.playCount":2}}' });
  expect(await json('get player a games.maze.playCount')).toBe(2);
});

test('--each goes on past a refusal, names its line, and exits with 1', async () => {
  const { cli, json } = await arcade();
  const input = [line('a', 1), '// a comment', line('a', -5), '{oops', line('a', 2)].join('\n');
  const { status, stdout, stderr } = await cli('apply --each --json', { input });
  const parsed = (text: string) =>
    text
      .trimEnd()
      .split('\n')
      .map((one) => JSON.parse(one));
  expect(status).toBe(1);
  expect(parsed(stdout).map((result) => result.line)).toEqual([1, 5]);
  expect(parsed(stderr)).toMatchObject([
    { error: { code: 'OUT_OF_RANGE', message: expect.stringMatching(/^Line 3: /) } },
    { error: { code: 'BAD_FILE', message: expect.stringMatching(/^Line 4, column 2: /) } },
  ]);
  expect(await json('get player a stats.coins')).toBe(3);
});

test.each([
  ['{"type":"player","id":900719925474099301}', 'BAD_VALUE', /"900719925474099301", in quotes/],
  ['{"type":"player","id":"a","ad":{}}', 'BAD_VALUE', /"add"/],
  ['{"type":"playr","id":"a"}', 'UNKNOWN_NAME', /"player"/],
  ['{"type":"player","id":"a","add":{"stats.xp":1,"stats.xp":2}}', 'BAD_FILE', /twice/],
  ['{"type":"player","id":"a","add":{"games.*.playCount":1},"wildcard":false}', 'BAD_VALUE', /wildcard/],
  ['{"type":"player","id":"a"} {}', 'BAD_FILE', /not valid JSON/],
  [line('a', -2), 'OUT_OF_RANGE', /below 0/],
  ['null', 'BAD_FILE', /one object/],
  ['[', 'BAD_FILE', /JSON array/],
  ['{"if":'.repeat(40), 'LIMIT', /nesting/],
])('%s is refused with its line', async (bad, code, message) => {
  const { error } = await arcade();
  const refusal = await error('apply', { input: `${line('a', 1)}\n\n${bad}\n` });
  expect(refusal).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(refusal.message).toMatch(/^Line 3\b/);
});

test('UTF-8 with a stray byte is refused rather than read as another encoding', async () => {
  const { error } = await arcade();
  const input = Buffer.from(`\n${line('Zo\xc3\xab \xe9', 1)}`, 'latin1');
  expect(await error('apply', { input })).toMatchObject({ code: 'BAD_FILE', message: expect.stringMatching(/line 2/) });
});

describe.each([
  ['UTF-8 with a mark and CRLF', 'utf8', true, '\r\n'],
  ['UTF-8 with CR', 'utf8', false, '\r'],
  ['UTF-16LE', 'utf-16le', true, '\r\n'],
  ['UTF-16LE with no mark', 'utf-16le', false, '\n'],
  ['UTF-16BE', 'utf-16be', true, '\n'],
  ['UTF-16BE with no mark', 'utf-16be', false, '\n'],
  ['UTF-32LE', 'utf-32le', true, '\n'],
  ['Windows-1252', 'windows-1252', false, '\r\n'],
])('saved as %s', (_name, encoding, addBOM, end) => {
  const saved = (text: string) => iconv.encode(`\n${text}\n \n`.replaceAll('\n', end), encoding, { addBOM });

  test('updates read the same, even a byte at a time', async () => {
    const { json } = await arcade();
    const input = [...saved(`${line('Zoë', 1)}\n\n${line('š€', 2)}`)].map((byte) => Buffer.of(byte));
    await json('apply', { input });
    expect(await json('find player')).toEqual(['Zoë', 'š€']);
  });

  test('a schema reads the same', async () => {
    const { json, file, init } = sandbox();
    const clean = await init(SCHEMA);
    expect(
      await json(['init', file('saved.json', saved(JSON.stringify(SCHEMA, null, 2))), '--db', file('other.db')]),
    ).toEqual(clean);
  });
});
