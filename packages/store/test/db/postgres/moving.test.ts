import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Book } from '@statbook/store';
import { load, save } from '../../../src/files/index.js';
import { freshFolder, openForTest, postgres, sqlite } from '../../backends.js';
import { clockAt, expectSound, playersWith } from '../../helpers.js';

const schema = playersWith({
  stats: {
    counters: {
      xp: { ranked: true, periods: ['day'] },
      coins: { decimals: 2 },
      lap: { rule: 'min', type: 'float' },
      perCoin: { ratio: ['xp', 'coins'] },
    },
  },
  items: { flags: 'open' },
});

// Locales sort these otherwise than bytes do, and PostgreSQL's lists give some of them a meaning.
const NAMES = ['a', 'B', '_z', 'é', '～', '🎲', 'NULL', '{a,b}', '"\\', "it's", '$1'];
const LAPS = [0.1 + 0.2, 1e-300, 1e300, -1 / 3];

async function play(target: string) {
  const book = await openForTest(target, { schema, ...clockAt('2026-03-01T12:00Z').options });
  for (const [index, name] of NAMES.entries()) {
    await book.records('player').update(name, {
      label: name,
      add: { 'stats.xp': index === 0 ? Number.MAX_SAFE_INTEGER : index % 3, 'stats.coins': 0.07 * index },
      submit: { 'stats.lap': LAPS[index % LAPS.length] },
      set: Object.fromEntries(NAMES.slice(index).map((item) => [`items.${item}`, true])),
    });
  }
  return book;
}

test.each(['json', 'xml'])('a book moves either way, and saves to the same %s from both', async (format) => {
  const path = join(freshFolder(), `book.${format}`);
  const saved = (book: Book) => save(book, path).then(() => readFileSync(path, 'utf8'));
  const original = await saved(await play(await sqlite.freshTarget()));
  expect(original).toContain('9007199254740991');
  expect(await saved(await play(await postgres.freshTarget()))).toBe(original);

  for (const backend of [postgres, sqlite]) {
    const target = await backend.freshTarget();
    await load(target, path);
    const book = await openForTest(target);
    expect(await saved(book)).toBe(original);
    await expectSound(book);
  }
});
