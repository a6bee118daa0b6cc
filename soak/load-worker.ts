// A program that is one part of the mixed load: a writer, a watcher or the dashboard.
import { setTimeout as sleep } from 'node:timers/promises';
import { serveDashboard } from '@statbook/dashboard';
import { type Book, type BookEvent, open } from '@statbook/store';
import { serve } from '../packages/store/test/processes/serve.js';
import { Random } from '../packages/store/test/random.js';
import { randomPlayer, schema, xpOf } from './load-game.js';

let book: Book;
let isStopped = false;
const heard = { xp: 0, gaps: 0 };

/** Each adds 1 xp in all. */
function writeOne(random: Random) {
  const [players, id] = [book.records('player'), randomPlayer(random)];
  if (random.chance(0.6)) return players.add(id, 'stats.xp', 1);
  const game = `games.${random.pick(['maze', 'golf'])}`;
  if (random.chance(0.8))
    return players.update(id, {
      add: { 'stats.xp': 1, [`${game}.plays`]: 1 },
      submit: { [`${game}.best`]: random.whole(0, 9999) },
    });
  return book.apply([
    { type: 'player', id, add: { 'stats.xp': 1, 'stats.coins': -5 } },
    { type: 'player', id: randomPlayer(random), add: { 'stats.coins': 5 } },
  ]);
}

serve({
  open: async (target: string) => void (book = await open(target, { schema })),

  /** Gives how many writes were acknowledged. */
  async write(seed: number, mostInFlight: number) {
    const random = new Random(seed);
    let writes = 0;
    while (!isStopped) {
      writes += (await Promise.all(random.several(1, mostInFlight, () => writeOne(random)))).length;
      if (random.chance(0.1)) await book.records('player').rank(randomPlayer(random), 'stats.xp');
      if (random.chance(0.2)) await sleep(1);
    }
    return writes;
  },
  stop: () => (isStopped = true),

  async watch() {
    book.watch((event: BookEvent) => {
      heard.xp += xpOf(event);
      if (event.kind !== 'change') heard.gaps++;
    });
    await book.apply([]);
  },
  heard: () => heard,

  serve: async (token: string) => (await serveDashboard(book, { port: 0, token })).url,

  memory() {
    globalThis.gc?.();
    return process.memoryUsage();
  },

  async audit() {
    const players = book.records('player');
    const [xp, coins] = await Promise.all([players.summary('stats.xp'), players.summary('stats.coins')]);
    return { xp: xp.sum, coins: coins.sum, problems: (await book.check()).problems };
  },
});
