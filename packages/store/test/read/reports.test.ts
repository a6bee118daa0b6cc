import { expect, test } from 'vitest';
import type { Schema } from '@statbook/core';
import {
  groupTotals,
  histogram,
  pathTotal,
  recentActivity,
  report,
  searchSubjects,
  subjectDetail,
} from '@statbook/store/internal';
import { describeEachStore } from '../backends.js';

const schema: Schema = {
  records: {
    player: {
      stats: { counters: { xp: { ranked: true, periods: ['day'] }, wins: {}, time: { rule: 'min', decimals: 1 } } },
      badges: {
        flags: {
          veteran: { unlock: { atLeast: { 'stats.wins': 10 }, atMost: { 'stats.time': 60 }, none: ['badges.banned'] } },
          collector: { unlock: { all: ['badges.starter'] } },
          red: {},
          blue: {},
          banned: {},
        },
        presets: { starter: ['red', 'blue'] },
      },
      items: { flags: 'open' },
      games: {
        activities: 'open',
        properties: {
          hits: { periods: ['day'] },
          shots: {},
          aim: { ratio: ['hits', 'shots'] },
          best: { rule: 'max', decimals: 1 },
          level: { rule: 'last' },
          done: { type: 'flag' },
        },
      },
    },
  },
};

const NOON = Date.UTC(2026, 2, 1, 12);

describeEachStore('insights', (store) => {
  async function bookOf(updates: Record<string, object>) {
    const clock = { nowMs: NOON };
    const book = await store.freshBook(schema, { now: () => clock.nowMs });
    for (const [id, update] of Object.entries(updates)) {
      await book.records('player').update(id, update);
      clock.nowMs += 1000;
    }
    return book;
  }
  const xp = (amount: number, label?: string) => ({ add: { 'stats.xp': amount }, label });

  test('a search takes its text literally, in ids and labels, in any case', async () => {
    const book = await bookOf({ a_1: xp(1), ab: xp(1), 'a%': xp(1), 'a!': xp(1), 'a\\': xp(1), z: xp(1, 'Éowyn ЖУК') });
    const found = async (search: string) =>
      (await report(book, 'player', searchSubjects, { search })).map(({ id }) => id);
    expect(await found('a_')).toEqual(['a_1']);
    expect(await found('%')).toEqual(['a%']);
    expect(await found('!')).toEqual(['a!']);
    expect(await found('\\')).toEqual(['a\\']);
    expect(await found('AB')).toEqual(['ab']);
    expect(await found('éOWYN жУк')).toEqual(['z']);
  });

  test('a search leads with the exact id, and pages through the rest once each', async () => {
    const book = await bookOf({ 17: xp(1), 27: xp(2), 7: xp(3), 70: xp(4), 8: xp(5) });
    const page = async (options: object) =>
      (await report(book, 'player', searchSubjects, { search: '7', limit: 2, ...options })).map(({ id }) => id);
    expect(await page({})).toEqual(['7', '17']);
    expect(await page({ after: '17' })).toEqual(['27', '70']);
    expect(await page({ where: { atLeast: { 'stats.xp': 4 } } })).toEqual(['70']);
  });

  test('a list tells a written zero from an unwritten value', async () => {
    const book = await bookOf({ a: xp(0, 'Ace'), b: { submit: { 'stats.time': 1.5 } } });
    expect(await report(book, 'player', searchSubjects, { paths: ['stats.xp@day', 'stats.time'] })).toEqual([
      { id: 'a', label: 'Ace', values: { 'stats.xp@day': 0 } },
      { id: 'b', values: { 'stats.time': 1.5 } },
    ]);
  });

  test("a matrix is folded over everyone by each property's rule", async () => {
    const play = (game: string, hits: number, shots: number, best: number, level: number, done: boolean) => ({
      submit: Object.fromEntries(
        Object.entries({ hits, shots, best, level }).map(([name, value]) => [`games.${game}.${name}`, value]),
      ),
      set: { [`games.${game}.done`]: done },
    });
    const book = await bookOf({
      a: play('maze', 1, 1, 2.5, 1, true),
      b: play('maze', 1, 7, 1.5, 4, false),
      c: play('darts', 3, 12, 9, 1, true),
    });
    const values = async (options?: object) => {
      const { members, overall } = await report(book, 'player', groupTotals, 'games', options);
      return [...members, { name: '*', totals: overall }].map(({ name, totals }) => [
        name,
        ...totals.map((total) => total && total.value),
      ]);
    };
    expect(await values()).toEqual([
      ['maze', 2, 8, 0.25, 2.5, 2.5, 1],
      ['darts', 3, 12, 0.25, 9, 1, 1],
      ['*', 5, 20, 0.25, 9, 2, 2],
    ]);
    expect((await values({ id: 'b' }))[0]).toEqual(['maze', 1, 7, 1 / 7, 1.5, 4, 0]);
    expect((await values({ period: 'day' }))[0]).toEqual(['maze', 2, null, null, null, null, null]);
    expect(await values({ period: '2026-02-28' })).toEqual([['*', null, null, null, null, null, null]]);
    expect(await report(book, 'player', pathTotal, 'games.*.aim')).toEqual({ value: 0.25, count: 3 });
    expect(await report(book, 'player', pathTotal, 'stats.xp')).toBeNull();
  });

  test('an open group is cut to the names in widest use', async () => {
    const many = Object.fromEntries(Array.from({ length: 10_005 }, (_, n) => [`items.i${n}`, true]));
    const book = await bookOf({ a: { set: many }, b: { set: { 'items.i9999': true, 'items.dropped': false } } });
    const { members, isCut } = await report(book, 'player', groupTotals, 'items');
    expect([members.length, isCut]).toEqual([10_000, true]);
    expect(members[0]).toEqual({ name: 'i9999', totals: [{ value: 2, count: 2 }] });
    expect((await report(book, 'player', groupTotals, 'items', { id: 'b' })).members.map(({ name }) => name)).toEqual([
      'i9999',
    ]);
  });

  test('a subject shows when each flag was set, and how near each unlock is', async () => {
    const book = await bookOf({ a: { add: { 'stats.wins': 4 }, set: { 'badges.red': true } } });
    const { written, goals } = await report(book, 'player', subjectDetail, 'a');
    expect(written['badges.red']).toEqual({ value: true, at: '2026-03-01T12:00:00.000Z' });
    expect(written['stats.xp']).toBeUndefined();
    expect(goals).toEqual({
      'badges.veteran': [
        { kind: 'atLeast', paths: ['stats.wins'], actual: 4, limit: 10, fraction: 0.4 },
        { kind: 'atMost', paths: ['stats.time'], actual: undefined, limit: 60, fraction: 0 },
        { kind: 'none', paths: ['badges.banned'], actual: 1, limit: 1, fraction: 1 },
      ],
      'badges.collector': [{ kind: 'all', paths: ['badges.starter'], actual: 1, limit: 2, fraction: 0.5 }],
    });
    await book
      .records('player')
      .update('a', { set: { 'badges.blue': true }, at: '2025-05-05T05:05Z', reason: 'backfill' });
    expect((await report(book, 'player', subjectDetail, 'a')).written['badges.collector']?.at).toBe(
      '2025-05-05T05:05:00.000Z',
    );
    expect(await report(book, 'player', subjectDetail, 'nobody')).toMatchObject({ exists: false, written: {} });
  });

  test('recent activity gives each subject its latest change, newest first', async () => {
    const book = await bookOf({ a: xp(1), b: xp(2, 'Bee') });
    await book.records('player').add('a', 'games.maze.hits', 3);
    expect(await report(book, 'player', recentActivity)).toEqual([
      { id: 'a', at: '2026-03-01T12:00:02.000Z', changes: [{ path: 'games.maze.hits', after: 3 }] },
      { id: 'b', label: 'Bee', at: '2026-03-01T12:00:01.000Z', changes: [{ path: 'stats.xp', after: 2 }] },
    ]);
  });
});

const DAY_MS = 86_400_000;
const daily = {
  xp: { periods: ['day'], keep: { day: 30 }, cooldown: '60s' },
  level: { levels: { of: 'xp', thresholds: [10, 50] } },
  streak: { streak: { of: 'xp', every: 'day' } },
  best: { streak: { of: 'xp', every: 'day', best: true } },
  tier: { levels: { of: 'streak', thresholds: [2] } },
  seen: { type: 'time' },
} as const;
const timed: Schema = {
  records: {
    player: {
      stats: { counters: daily },
      guilds: {
        activities: 'open',
        properties: {
          ...daily,
          posts: { periods: ['day'], keep: { day: 3 } },
          regular: { type: 'flag', unlock: { atLeast: { 'xp@7days': 20 } } },
        },
      },
    },
  },
};

describeEachStore('insights into time', (store) => {
  /** Ada earns 10 on each of three days, and Bo 5 on the first. It is then noon of the third. */
  async function played() {
    const clock = { nowMs: NOON };
    const book = await store.freshBook(timed, { now: () => clock.nowMs });
    const earn = (id: string, amount: number) =>
      book.records('player').update(id, {
        add: { 'stats.xp': amount, 'guilds.g1.xp': amount, 'guilds.g1.posts': 1 },
        set: { 'stats.seen': 'now', 'guilds.g1.seen': 'now' },
      });
    await earn('bo', 5);
    for (const day of [0, 1, 2]) {
      clock.nowMs = NOON + day * DAY_MS;
      await earn('ada', 10);
    }
    return { book, clock };
  }

  test('a subject shows its streaks while they live, and its cooldowns while they run', async () => {
    const { book, clock } = await played();
    const detail = async () => {
      const { written, cooldowns } = await report(book, 'player', subjectDetail, 'ada');
      return { cooldowns, ...Object.fromEntries(Object.entries(written).map(([path, { value }]) => [path, value])) };
    };
    const lasting = { 'stats.xp': 30, 'stats.level': 1, 'stats.best': 3, 'stats.seen': clock.nowMs };
    const end = '2026-03-03T12:01:00.000Z';
    const alive = { ...lasting, 'stats.streak': 3, 'stats.tier': 1 };
    expect(await detail()).toEqual({ ...alive, cooldowns: { 'stats.xp': end, 'guilds.g1.xp': end } });
    clock.nowMs += 60_000;
    expect(await detail()).toEqual({ ...alive, cooldowns: {} });
    clock.nowMs += 2 * DAY_MS;
    expect(await detail()).toEqual({ ...lasting, cooldowns: {} });
  });

  test('a matrix flag has goals in each activity where it is not set', async () => {
    const { book } = await played();
    await book.records('player').add('ada', 'guilds.g2.xp', 5);
    expect((await report(book, 'player', subjectDetail, 'ada')).goals).toEqual({
      'guilds.g2.regular': [{ kind: 'atLeast', paths: ['xp@7days'], actual: 5, limit: 20, fraction: 0.25 }],
    });
  });

  test('totals, histograms and lists take windows, streaks and times', async () => {
    const { book, clock } = await played();
    const total = (path: string) => report(book, 'player', pathTotal, path);
    expect(await total('stats.xp@2days')).toEqual({ value: 20, count: 1 });
    expect(await total('stats.xp@2026-03-01..2026-03-02')).toEqual({ value: 25, count: 2 });
    expect(await total('stats.streak')).toEqual({ value: 3, count: 1 });
    expect(await total('stats.seen')).toEqual({ value: clock.nowMs, count: 2 });
    expect(await report(book, 'player', histogram, 'stats.xp@7days', { bins: 2 })).toEqual([
      { from: 0, to: 20, count: 1 },
      { from: 20, to: 40, count: 1 },
    ]);
    expect(await report(book, 'player', histogram, 'stats.streak')).toEqual([{ from: 3, to: 4, count: 1 }]);
    const paths = ['stats.xp@2days', 'stats.streak', 'guilds.*.tier', 'stats.best'];
    expect((await report(book, 'player', searchSubjects, { paths })).map(({ values }) => values)).toEqual([
      { 'stats.xp@2days': 20, 'stats.streak': 3, 'guilds.*.tier': 1, 'stats.best': 3 },
      { 'stats.best': 1 },
    ]);
    const where = { atMost: { 'stats.seen': 'now-1d' } };
    expect(await report(book, 'player', searchSubjects, { search: 'b', where })).toEqual([{ id: 'bo', values: {} }]);
  });

  test('a matrix gives a window for the properties that keep all of it', async () => {
    const { book, clock } = await played();
    const values = async (options?: object) => {
      const { members, overall } = await report(book, 'player', groupTotals, 'guilds', options);
      expect(overall).toEqual(members[0]?.totals);
      return overall.map((total) => total && total.value);
    };
    expect(await values()).toEqual([35, 0.5, 3, 3, 1, clock.nowMs, 4, 1]);
    expect(await values({ id: 'bo' })).toEqual([5, 0, null, 1, null, NOON, 1, null]);
    expect(await values({ period: '2days' })).toEqual([20, null, null, null, null, null, 2, null]);
    expect(await values({ period: '7days' })).toEqual([35, null, null, null, null, null, null, null]);
    await expect(values({ period: '31days' })).rejects.toMatchObject({ code: 'OUT_OF_RANGE' });
  });
});
