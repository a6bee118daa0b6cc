// One job on one book, in a process of its own, so that the peak of its memory is the job's.
import { load, save } from '../dist/lib/files.mjs';
import { open } from '../dist/lib/index.mjs';

const CALLS = 2000;
const UPDATES_AT_ONCE = 2000;

const [job, path, axis, size] = process.argv.slice(2);
const properties = { plays: { periods: ['day'] }, hours: { type: 'float' } };
const schema = {
  records: {
    player: {
      stats: { counters: { xp: { ranked: true }, coins: { history: true } } },
      games: { activities: 'open', properties },
      items: { flags: 'open' },
    },
  },
};

const dayOf = (index) => new Date(Date.UTC(1990, 0, 1 + index));

/** For each axis: the updates for each unit of its size, the update of some number, and a read that touches little. */
const axes = {
  subjects: {
    update: (index) => ({ id: `p${index}`, add: { 'stats.xp': index, 'games.maze.plays': 1 } }),
    read: (players, index) => players.get(`p${index}`),
  },
  values: {
    update: (index) => ({ id: 'p0', add: { [`games.g${index}.hours`]: 0.1 } }),
    read: (players, index) => players.get('p0', `games.g${index}.*`),
  },
  periods: {
    times: 20,
    update: (index) => ({ id: `p${index % 20}`, add: { 'games.maze.plays': 1 }, at: dayOf(Math.floor(index / 20)) }),
    read: (players, index) => players.get(`p${index % 20}`),
  },
  history: {
    update: () => ({ id: 'p0', add: { 'stats.coins': 1 } }),
    read: (players) => players.history('p0', { limit: 10 }),
  },
  names: {
    update: (index) => ({ id: `p${index % 1000}`, set: { [`items.i${index}`]: true } }),
    read: (players, index) => players.get(`p${index % 1000}`, 'items.*'),
  },
  keys: {
    update: (index) => ({ id: 'p0', add: { 'stats.xp': 1 }, key: `k${index}` }),
    read: (players) => players.get('p0'),
  },
};
const { times = 1, update, read } = axes[axis];
const updates = Number(size) * times;

const book = await open(path, { schema });
const players = book.records('player');
const apply = (indexes) => book.apply(indexes.map((index) => ({ type: 'player', ...update(index) })));

const jobs = {
  async fill() {
    for (let start = 0; start < updates; start += UPDATES_AT_ONCE)
      await apply(Array.from({ length: UPDATES_AT_ONCE }, (_, offset) => start + offset));
  },
  async write() {
    for (let index = 0; index < CALLS; index++) await apply([updates + index]);
  },
  async read() {
    for (let index = 0; index < CALLS; index++) await read(players, index);
  },
  async check() {
    const { problems } = await book.check();
    if (problems.length > 0) throw new Error(problems[0]);
  },
  save: () => save(book, `${path}.json`),
  load: () => load(`${path}.copy`, `${path}.json`),
  compact: () => book.compact({ historyBefore: new Date() }),
};

const start = performance.now();
await jobs[job]();
const ms = performance.now() - start;
await book.close();
console.log(JSON.stringify({ ms, megabytes: process.resourceUsage().maxRSS / 1024 }));
