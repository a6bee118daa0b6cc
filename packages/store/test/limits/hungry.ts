// A program that asks too much of a book. What it sends is made here, so that all of it counts against its cap on memory.
import { type Book, open } from '@statbook/store';
import { serve } from '../processes/serve.js';

const names = (count: number, prefix = 'n') => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
const ones = (count: number) => Object.fromEntries(names(count, 'items.').map((path) => [path, true]));
const player = { stats: { counters: { xp: { periods: ['day' as const] } } }, items: { flags: 'open' as const } };

let book: Book;
const players = () => book.records('player');

/** For each limit, a call of a given size. */
const calls: Record<string, (size: number) => Promise<unknown>> = {
  id: (size) => players().add('x'.repeat(size), 'stats.xp', 1),
  key: (size) => players().update('p1', { key: 'x'.repeat(size) }),
  name: (size) => players().set('p1', `items.${'x'.repeat(size)}`, true),
  label: (size) => players().update('p1', { label: 'x'.repeat(size) }),
  reason: (size) => players().update('p1', { reason: 'x'.repeat(size) }),
  top: (limit) => players().top('stats.xp', { limit }),
  around: (limit) => players().around('p1', 'stats.xp', { limit }),
  find: (limit) => players().find({}, { limit }),
  with: (size) => players().list({ with: names(size, 'items.') }),
  history: (limit) => players().history('p1', { limit }),
  series: (days) =>
    players().series('stats.xp', { every: 'day', from: new Date(0), to: new Date((days - 1) * 86_400_000) }),
  update: (size) => players().update('hoarder', { set: ones(size) }),
  apply: (size) => book.apply(new Array(size).fill({ type: 'player', id: 'p1', add: { 'stats.xp': 1 } })),
  filter: (size) => players().count({ any: new Array(size).fill('items.a') }),
  fields: async (size) => {
    const games = { activities: names(100), properties: names(Math.ceil(size / 100)) };
    await (await open(':memory:', { schema: { records: { player: { games } } } })).close();
  },
};

serve({
  open: async (target: string) => void (book = await open(target, { schema: { records: { player } } })),
  try: async (limit: string, size: number) => void (await calls[limit](size)),

  /** Gives the sum of the answers, and the most that were answered in one turn of the event loop. */
  async flood(count: number) {
    const records = players();
    let [sum, inTurn, mostInTurn] = [0, 0, 0];
    const hear = (answer: number) => {
      sum += answer;
      if (inTurn++ === 0) setImmediate(() => (inTurn = 0));
      mostInTurn = Math.max(mostInTurn, inTurn);
    };
    for (let sent = 0; sent < count; sent++) void records.add('p1', 'stats.xp', 1).then(hear);
    await book.close();
    return { sum, mostInTurn };
  },
});
