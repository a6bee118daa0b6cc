import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import type { Book } from '@statbook/store';
import { load } from '@statbook/store/files';
import { describeEachStore, freshFolder, openForTest, sqlite } from '../backends.js';
import { expectSound, refusalOf } from '../helpers.js';
import { now, schema, writeStory } from './story-2.js';

const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

async function copyOf(name: string) {
  const target = await sqlite.freshTarget();
  copyFileSync(fixture(name), target);
  return target;
}

async function expectWhole(book: Book) {
  const players = book.records('player');
  expect(await players.get('a')).toEqual({
    stats: { calls: 7, seen: now(), deaths: 0, perDeath: 7 },
    guilds: { g: { xp: 35, level: 2, streak: 3, best: 4, regular: true } },
  });
  for (const path of ['stats.calls@2026-03-10T12:00Z', 'stats.calls@24hours'])
    expect(await players.get('a', path)).toBe(1);
  expect(await players.top('guilds.*.streak')).toMatchObject([{ id: 'a', value: 3 }]);
  expect((await refusalOf(players.add('a', 'guilds.g.xp', 1))).retryAt).toBe('2026-03-10T13:00:00.000Z');
  await expectSound(book);
}

test('a book of format 2 opens whole', async () => {
  await expectWhole(await openForTest(await copyOf('format-2.db'), { schema, now }));
});

describeEachStore('a save of format 2', (store) => {
  test.each(['json', 'xml'])('as %s loads whole', async (format) => {
    const book = await store.freshBook(schema, { now });
    await load(book, fixture(`format-2.${format}`));
    await expectWhole(book);
  });
});

test('a new book and a raised one of format 1 have the tables and views of format 2', async () => {
  const [stem, raised] = [join(freshFolder(), 'fresh'), await copyOf('format-1.db')];
  await writeStory(stem);
  await expectSound(
    await openForTest(raised, { schema: { version: 99, records: { bot: schema.records['player'] ?? {} } }, now }),
  );
  const layoutOf = (target: string) =>
    sqlite.sql(target, 'select name, sql, user_version from sqlite_schema, pragma_user_version order by name');
  const layout = await layoutOf(await copyOf('format-2.db'));
  expect([await layoutOf(`${stem}.db`), await layoutOf(raised)]).toEqual([layout, layout]);
});
