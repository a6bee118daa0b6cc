import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { arcade } from './arcade.js';
import { BIN } from './cli.js';
import { start } from './running.js';

const update = (id: string) => `${JSON.stringify({ type: 'player', id, add: { 'stats.coins': 1 } })}\n`;

test('the exit status tells done from refused from wrong usage, with no stack trace', async () => {
  const { spawn } = await arcade();
  expect(spawn('add player p1 stats.coins=5')).toMatchObject({ status: 0, stdout: 'stats.coins\t0\t5\n', stderr: '' });
  expect(spawn('add player p1 stats.coin=5')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: 'error: Unknown counter "coin" in player.stats. Did you mean "coins"? [UNKNOWN_NAME]\n',
  });
  expect(spawn('add')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) });
});

test('commands at once lose no update', async () => {
  const { processOptions, json } = await arcade();
  const add = () =>
    promisify(execFile)(process.execPath, [BIN, 'add', 'player', 'p1', 'stats.coins=1'], processOptions);
  await Promise.all(Array.from({ length: 6 }, add));
  expect(await json('get player p1 stats.coins')).toBe(6);
});

test('apply --each answers a line before the next arrives, and finishes quietly when its reader leaves', async () => {
  const { processOptions, json } = await arcade();
  const { child, closed, nextLine, nextRemark } = start(['apply', '--each', '--json'], processOptions);
  child.stdin.write(update('a'));
  expect(JSON.parse(await nextLine())).toMatchObject({ line: 1, changes: [{ after: 1 }] });
  child.stdout.destroy();
  child.stdin.end(update('a').repeat(50));
  expect([await closed, await nextRemark()]).toEqual([0, undefined]);
  expect(await json('get player a stats.coins')).toBe(51);
});

test('watch prints what another process commits, and ends when its reader leaves', async () => {
  const { processOptions, json } = await arcade();
  const { child, closed, nextLine, nextRemark } = start(['watch', 'player', 'a', '--json'], processOptions);
  expect(await nextRemark()).toMatch(/^Watching/);
  await json('apply', { input: update('b') + update('a') });
  expect(JSON.parse(await nextLine())).toMatchObject({ kind: 'change', id: 'a', changes: [{ after: 1 }] });
  child.stdout.destroy();
  await json('apply', { input: update('a') });
  expect([await closed, await nextRemark()]).toEqual([0, undefined]);
});

test('dashboard serves the book behind its token until it is signalled', async () => {
  const { processOptions } = await arcade({ a: 1 });
  const env = { ...processOptions.env, STATBOOK_TOKEN: 'a-token-for-this-test' };
  const { child, closed, nextLine } = start(['dashboard', '--port', '0', '--read-only', '--json'], {
    ...processOptions,
    env,
  });
  const { url, token } = JSON.parse(await nextLine());
  expect([new URL(url).hostname, token]).toEqual(['127.0.0.1', env.STATBOOK_TOKEN]);
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const count = new URL('/api/v1/records/player/count', url);
  expect((await fetch(count)).status).toBe(401);
  expect(await (await fetch(count, { headers })).json()).toBe(1);
  const write = await fetch(new URL('/api/v1/apply', url), { method: 'POST', headers, body: `[${update('a')}]` });
  expect(await write.json()).toMatchObject({ error: { code: 'READ_ONLY' } });
  child.kill('SIGTERM');
  expect(await closed).toBe(0);
});
