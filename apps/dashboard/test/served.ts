import { onTestFinished } from 'vitest';
import { counters, defineSchema, flags, matrix, type Schema } from '@statbook/core';
import { serveDashboard, type ServeOptions } from '@statbook/dashboard';
import type { Book } from '@statbook/store';
import { openForTest, sqlite } from '../../../packages/store/test/backends.js';

export const schema: Schema = defineSchema({
  records: {
    player: {
      stats: counters({
        xp: { label: 'XP', ranked: true, periods: ['day', 'week'] },
        coins: { label: 'Coins', min: 0, history: true },
        level: { label: 'Level', increaseOnly: true },
        wins: {},
        played: {},
        winRate: { ratio: ['wins', 'played'] },
        bestTime: { rule: 'min', decimals: 2, unit: 's' },
      }),
      badges: flags({ veteran: { label: 'Veteran', unlock: { atLeast: { 'stats.wins': 10 } } }, banned: {} }),
      games: matrix({
        activities: ['pinball', 'maze'],
        properties: { highScore: { rule: 'max', ranked: true, periods: ['week'] }, playCount: {} },
      }),
    },
  },
});

/** Has each option that depends on the clock. */
export const timedSchema: Schema = {
  records: {
    player: {
      stats: {
        counters: {
          xp: {
            label: 'XP',
            periods: ['minute', 'hour', 'day', 'week', 'month', 'year'],
            keep: { minute: 10, hour: 24, day: 10 },
          },
          level: { label: 'Level', levels: { of: 'xp', thresholds: [100, 250] }, initial: 1 },
          streak: { label: 'Streak', streak: { of: 'xp', every: 'day' }, ranked: true },
          spins: { label: 'Spins', cooldown: '10m' },
          mutedUntil: { label: 'Muted until', type: 'time', initial: 0 },
        },
      },
      guilds: {
        activities: 'open',
        properties: {
          posts: { label: 'Posts', periods: ['day'], cooldown: '10m' },
          pins: { label: 'Pins', periods: ['day'], keep: { day: 2 } },
          rank: { label: 'Rank', levels: { of: 'posts', thresholds: [5, 20] } },
          regular: { label: 'Regular', type: 'flag', unlock: { atLeast: { 'posts@7days': 10 } } },
        },
      },
    },
  },
};

/** Sixty players, p1 to p60, each with more of everything than the one before. */
export function addPlayers(book: Book) {
  return book.apply(
    Array.from({ length: 60 }, (_, index) => index + 1).map((n) => ({
      type: 'player',
      id: `p${n}`,
      label: `Player ${n}`,
      add: { 'stats.xp': n * 10, 'stats.coins': n, 'stats.level': 5, 'stats.wins': n >> 2, 'stats.played': n },
      submit: { 'games.maze.highScore': n * 100, 'games.maze.playCount': 1 },
    })),
  );
}

type Parameters = Record<string, string | number | object>;

export function queryOf(parameters: Parameters = {}) {
  const texts = Object.entries(parameters).map(([name, value]): [string, string] => [
    name,
    typeof value === 'object' ? JSON.stringify(value) : String(value),
  ]);
  return `?${new URLSearchParams(texts).toString()}`;
}

/** A new book behind a real server on loopback, both closed when the test ends. */
export async function serveForTest(
  options: ServeOptions & { schema?: Schema; target?: string; now?: () => number } = {},
) {
  const { schema: declared = schema, target = await sqlite.freshTarget(), now, ...serving } = options;
  await (await openForTest(target, { schema: declared, now })).close();
  const book = await openForTest(target, { now });
  const dashboard = await serveDashboard(book, { port: 0, ...serving });
  onTestFinished(() => dashboard.close());
  const { origin } = new URL(dashboard.url);
  const headers = { Authorization: `Bearer ${dashboard.token}` };
  const send = (path: string, init: RequestInit = {}) => fetch(origin + path, { headers, ...init });
  const call = async (path: string, init?: RequestInit) => {
    const response = await send(path, init);
    return { status: response.status, body: await response.json() };
  };
  return {
    ...dashboard,
    book,
    target,
    origin,
    headers,
    send,
    call,
    read: (name: string, parameters?: Parameters) => call(`/api/v1/records/player/${name}${queryOf(parameters)}`),
    merge: (ids: unknown) => call('/api/v1/records/player/merge', { method: 'POST', body: JSON.stringify(ids) }),
    apply: (updates: unknown) => call('/api/v1/apply', { method: 'POST', body: JSON.stringify(updates) }),
  };
}

export const refusal = (status: number, code: string) => ({ status, body: { error: { code } } });

/** The messages of an event stream. */
export async function* messagesOf(response: Response) {
  let rest = '';
  for await (const text of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const frames = (rest + text).split('\n\n');
    rest = frames.pop() ?? '';
    for (const frame of frames) if (frame.startsWith('data: ')) yield JSON.parse(frame.slice('data: '.length));
  }
}
