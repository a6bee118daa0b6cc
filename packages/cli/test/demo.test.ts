import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Arcade, DAYS } from '../src/demo/arcade.js';
import { sandbox } from './cli.js';
import { start } from './running.js';

test('a seed decides the play, and none of it is in the future', () => {
  const now = Date.UTC(2026, 4, 6, 0, 5);
  const play = (seed: number) => [...new Arcade(seed, 40).pastDays(now)].flat();
  expect(play(7)).toEqual(play(7));
  expect(play(7)).not.toEqual(play(8));
  expect(play(7).filter(({ at }) => Number(at) > now)).toEqual([]);
});

test('the book has players, weeks of play, achievements and history, and says that it is generated', async () => {
  const { cli, json, db } = sandbox();
  const { status, stderr } = await cli(['demo', '--no-serve', '--players', '200', '--db', db]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/Generating.*None of it is real/)]);
  expect(await json('check')).toMatchObject({ ok: true, subjects: 200 });
  const days = await json('series player stats.xp');
  expect(days.slice(0, -1).filter(({ value }) => value > 0)).toHaveLength(29);
  const [best] = await json('top player stats.xp');
  expect(best.label).toMatch(/^\w+$/);
  expect(await json(`get player ${best.id} badges.firstWin`)).toBe(true);
  expect((await json(`history player ${best.id}`)).length).toBeGreaterThan(5);
  const stats = await json(`get player ${best.id} stats`);
  expect(Math.min(stats.level, stats.bestStreak, stats.spins)).toBeGreaterThan(1);
  expect(stats.lastPlayed).toBeGreaterThan(Date.now() - DAYS * 86_400_000);
  expect(await json('top player stats.xp@7days')).toHaveLength(10);
  expect((await json('top player stats.streak'))[0].value).toBeGreaterThan(1);
});

test('a file that exists is never touched', async () => {
  const { error, file } = sandbox();
  const taken = file('taken.db', 'precious');
  expect((await error(['demo', '--no-serve', '--db', taken])).message).toMatch(/exists/);
  expect(readFileSync(taken, 'utf8')).toBe('precious');
});

test('while it is served, play goes on, whatever the cooldown refuses, in a temporary book that then goes', async () => {
  const { processOptions, folder, db } = sandbox();
  const env = { ...processOptions.env, TMPDIR: folder, TEMP: folder };
  const { child, closed, nextLine } = start(['demo', '--players', '1', '--port', '0', '--json'], {
    ...processOptions,
    env,
  });
  const { url, token } = JSON.parse(await nextLine());
  const summary = new URL('/api/v1/records/player/summary?path=stats.played', url);
  const played = async () =>
    (await (await fetch(summary, { headers: { authorization: `Bearer ${token}` } })).json()).sum;
  // The one player's second spin is refused at the latest.
  await expect.poll(played, { timeout: 60_000, interval: 200 }).toBeGreaterThan((await played()) + 2);
  expect(existsSync(db)).toBe(false);
  child.kill('SIGINT');
  expect(await closed).toBe(0);
  expect(readdirSync(folder).filter((name) => name.startsWith('statbook-demo'))).toEqual([]);
});
