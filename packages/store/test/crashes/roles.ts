// What each kind of process does over and over until it is killed, and what must be true of its work afterwards.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Schema } from '@statbook/core';
import { type Book, type NumberSummary, open } from '@statbook/store';
import { importTable, load, save } from '@statbook/store/files';
import { applySchema } from '@statbook/store/internal';
import type { Random } from '../random.js';

export interface Site {
  /** The book that most roles share. */
  readonly target: string;
  /** The book that is loaded into. */
  readonly spareTarget: string;
  readonly folder: string;
}

export interface Role {
  /** Does a step, and gives how many have now been acknowledged. */
  step(book: Book, site: Site, random: Random): Promise<number>;
  /** Gives how many steps the book holds, and fails if one of them is there only in part. */
  stepsHeld(book: Book, site: Site): Promise<number>;
  /** How many can be committed but not yet acknowledged. */
  readonly mostInFlight: number;
}

// More than one batch of bulk work.
const CROWD = Array.from({ length: 520 }, (_, index) => `c${index}`);
const TREASURE = 7;
const MOST_LABELS = 40;
export const PATIENT = { busyTimeoutMs: 60_000 };

const treasureAt = (version: number) => (version % 2 === 0 ? ['gold', 'silver'] : ['silver', 'gold']);

/** Each version renames a counter and indexes it anew, and changes an unlock and a ratio for every subject. */
function schemaAt(version: number): Schema {
  const [name, former] = treasureAt(version);
  const ranked = version % 2 === 0;
  const treasure = {
    [name]: { was: [former], ranked },
    share: { ratio: [name, name] as const, decimals: version % 2 },
  };
  return {
    version,
    records: {
      player: {
        stats: { counters: { turns: {}, coins: { ranked, periods: ['day'] } } },
        games: { activities: 'open', properties: { coins: { ranked: true } } },
        badges: { flags: { rich: { unlock: { atLeast: { 'stats.coins': 100 + (version % 2) } } } } },
      },
      crowd: { stats: { counters: { seasons: { ranked: true }, imports: {} } }, chest: { counters: treasure } },
    },
  };
}

const summaryOf = async (book: Book, type: string, path: string) =>
  (await book.records(type).summary(path)) as NumberSummary;

/** The value that the whole crowd has, or else a failure. */
async function valueOfAll(book: Book, path: string) {
  const { count, min, max } = await summaryOf(book, 'crowd', path);
  assert.deepEqual([count, min], [CROWD.length, max], `${path} is not the same for everyone`);
  return min ?? 0;
}

/** What holds at every moment, of a book and of any copy of it. */
export async function assertWhole(book: Book) {
  assert.deepEqual((await book.check()).problems, []);
  for (const path of ['stats.coins', 'games.*.coins'])
    assert.equal((await summaryOf(book, 'player', path)).sum, 0, `a trade of ${path} is half applied`);
  for (const path of ['stats.seasons', 'stats.imports']) await valueOfAll(book, path);
  assert.equal(await valueOfAll(book, 'chest.gold'), TREASURE);
}

async function using<T>(opening: Promise<Book>, work: (book: Book) => Promise<T>) {
  const book = await opening;
  return work(book).finally(() => book.close());
}

export async function prepare({ target, spareTarget, folder }: Site) {
  await using(open(target, { schema: schemaAt(0) }), async (book) => {
    const set = { 'stats.seasons': 0, 'stats.imports': 0, 'chest.gold': TREASURE };
    await book.apply(CROWD.map((id) => ({ type: 'crowd', id, set })));
    await save(book, join(folder, 'first.json'));
  });
  await load(spareTarget, join(folder, 'first.json'));
}

function trader(name: string): Role {
  const mostInFlight = 8;
  function trade(book: Book, random: Random) {
    const [game, amount] = [`games.${random.pick(['maze', 'golf'])}.coins`, random.whole(1, 50)];
    const pay = (coins: number) => ({
      type: 'player',
      id: `p${random.whole(1, 30)}`,
      add: { 'stats.coins': coins, [game]: coins },
    });
    return book.apply([pay(-amount), { type: 'player', id: name, add: { 'stats.turns': 1 } }, pay(amount)]);
  }
  return {
    mostInFlight,
    async step(book, _site, random) {
      const results = await Promise.all(random.several(1, mostInFlight, () => trade(book, random)));
      return Math.max(...results.map(([, turn]) => Number(turn.changes[0].after)));
    },
    stepsHeld: async (book) => Number(await book.records('player').get(name, 'stats.turns')),
  };
}

/** A role that writes a copy of the book under one name. Its steps are numbered in the book, before each copy. */
function copier(
  file: string,
  write: (book: Book, path: string) => Promise<unknown>,
  read: (path: string) => Promise<Book>,
): Role {
  return {
    mostInFlight: Infinity,
    async step(book, { folder }) {
      const step = await book.records('player').add(file, 'stats.turns', 1);
      await write(book, join(folder, file));
      return step;
    },
    async stepsHeld(_book, { folder }) {
      if (!existsSync(join(folder, file))) return 0;
      return using(read(join(folder, file)), async (copy) => {
        await assertWhole(copy);
        return Number(await copy.records('player').get(file, 'stats.turns'));
      });
    },
  };
}

async function loaded(path: string) {
  await load(`${path}.db`, path, { replace: true });
  return open(`${path}.db`);
}

const versionOf = async (book: Book) => (await book.schema()).version ?? 0;
const fileOf = (name: string, text: string) => ({ name, content: Buffer.from(text) });

/** The first save, with the number of a step as its schema's version and as everyone's seasons. */
const numbered = (first: string, step: number) =>
  first.replace(/"version": ?0/, `"version": ${step}`).replaceAll(/(seasons": ?)0/g, `$1${step}`);

export const roles: Record<string, Role> = {
  trader: trader('trader'),
  rival: trader('rival'),

  updater: {
    mostInFlight: 1,
    async step(book) {
      await book.records('crowd').updateAll({ add: { 'stats.seasons': 1 } });
      return Number(await book.records('crowd').get(CROWD[0], 'stats.seasons'));
    },
    stepsHeld: (book) => valueOfAll(book, 'stats.seasons'),
  },

  importer: {
    mostInFlight: 1,
    async step(book) {
      const table = fileOf('crowd.csv', ['id,imports', ...CROWD.map((id) => `${id},1`)].join('\n'));
      await importTable(book, 'crowd', table, { again: true }).catch((error) => {
        // An import that a change of schema overtakes is refused whole.
        if (error.code !== 'SCHEMA_CONFLICT') throw error;
      });
      return Number(await book.records('crowd').get(CROWD[0], 'stats.imports'));
    },
    stepsHeld: (book) => valueOfAll(book, 'stats.imports'),
  },

  migrator: {
    mostInFlight: 1,
    async step(book) {
      const version = (await versionOf(book)) + 1;
      await applySchema(book, schemaAt(version));
      return version;
    },
    async stepsHeld(book) {
      const version = await versionOf(book);
      const chest = await book.records('crowd').get(CROWD[0], 'chest');
      assert.deepEqual(chest, { [treasureAt(version)[0]]: TREASURE, share: 1 });
      return version;
    },
  },

  /** Replaces the spare book with one whose version and every value are the number of the step. */
  loader: {
    mostInFlight: 1,
    step: (_book, { spareTarget, folder }) =>
      using(open(spareTarget, PATIENT), async (spare) => {
        const version = (await versionOf(spare)) + 1;
        const first = readFileSync(join(folder, 'first.json'), 'utf8');
        await load(spare, fileOf('next.json', numbered(first, version)), { replace: true });
        return version;
      }),
    stepsHeld: (_book, { spareTarget }) =>
      using(open(spareTarget, PATIENT), async (spare) => {
        await assertWhole(spare);
        assert.equal(await valueOfAll(spare, 'stats.seasons'), await versionOf(spare));
        return versionOf(spare);
      }),
  },

  /** Each step writes about as much log as brings a checkpoint, so that the kill after it falls in or near one. */
  filler: {
    mostInFlight: MOST_LABELS,
    async step(book, _site, random) {
      const players = book.records('player');
      for (let left = random.whole(25, MOST_LABELS); left > 0; left--)
        await players.update('filler', { add: { 'stats.turns': 1 }, label: `${left % 10}`.repeat(1_000_000) });
      return Number(await players.get('filler', 'stats.turns'));
    },
    stepsHeld: async (book) => Number(await book.records('player').get('filler', 'stats.turns')),
  },

  compactor: {
    mostInFlight: 1,
    async step(book) {
      const step = await book.records('player').add('compactor', 'stats.turns', 1);
      await book.compact();
      return step;
    },
    stepsHeld: async (book) => Number(await book.records('player').get('compactor', 'stats.turns')),
  },

  saver: copier('save.json', save, loaded),
  backer: copier(
    'backup.db',
    (book, path) => book.backup(path),
    (path) => open(path, { readOnly: true }),
  ),
};
