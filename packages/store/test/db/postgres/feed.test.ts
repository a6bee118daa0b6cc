import { expect, test } from 'vitest';
import type { Book } from '@statbook/store';
import { partsOf } from '../../../src/book/book.js';
import { FEED_RETENTION, type FeedCursor } from '../../../src/db/database.js';
import { openForTest } from '../../backends.js';
import { eventsOf, eventually, range, statsWith } from '../../helpers.js';
import { freshDatabase, leaveOpen, runSql } from './databases.js';

const schema = statsWith({ xp: { ranked: true } });

/** The feed of a new book, to append any text to. */
async function freshFeed() {
  const url = await freshDatabase();
  const { database } = partsOf(await openForTest(url, { schema }));
  let moment = Date.now() * 1000 + 1e9;
  let cursor: FeedCursor = await database.read((session) => session.feedEnd());
  return {
    url,
    append: (text: string, weight = 1) =>
      database.write((session) => session.appendToFeed({ text, weight, sequence: ++moment })),
    appendLater: (text: string) =>
      leaveOpen(url, `insert into _feed values (${++moment}, pg_current_xact_id(), 1, '${text}')`),
    trimAll: () => database.write((session) => session.trimFeed(moment / 1000 + FEED_RETENTION.ms + 1)),
    async next() {
      const { cursor: after, ...page } = await database.read((session) => session.feedSince(cursor));
      cursor = after;
      return page;
    },
  };
}

const page = (commits: string[], rest = {}) => ({ commits, hasMissed: false, hasMore: false, ...rest });

test('a commit that finishes after a later one is still reported, once', async () => {
  const feed = await freshFeed();
  const commit = await feed.appendLater('slow');
  await feed.append('quick');
  expect(await feed.next()).toEqual(page(['quick']));
  expect(await feed.next()).toEqual(page([]));
  await commit();
  expect(await feed.next()).toEqual(page(['slow']));
  expect(await feed.next()).toEqual(page([]));
});

test('a backlog comes in pages, and what is committed meanwhile follows it', async () => {
  const feed = await freshFeed();
  const commit = await feed.appendLater('slow');
  for (const text of ['a', 'b', 'c']) await feed.append(text, 6000);
  expect(await feed.next()).toEqual(page(['a', 'b'], { hasMore: true }));
  await commit();
  await feed.append('d');
  expect(await feed.next()).toEqual(page(['c'], { hasMore: true }));
  expect(await feed.next()).toEqual(page(['slow', 'd']));
});

test('trimming is a gap only for a reader that had not seen what went', async () => {
  const feed = await freshFeed();
  await leaveOpen(feed.url, 'select pg_current_xact_id()');
  for (const text of ['a', 'b']) await feed.append(text);
  await feed.next();
  await feed.trimAll();
  expect(await feed.next()).toEqual(page([]));

  for (const text of ['c', 'd']) await feed.append(text);
  await feed.trimAll();
  expect(await feed.next()).toEqual(page(['d'], { hasMissed: true }));

  const commit = await feed.appendLater('slow');
  await feed.append('e');
  expect(await feed.next()).toEqual(page(['e']));
  await commit();
  await feed.trimAll();
  expect(await feed.next()).toEqual(page([], { hasMissed: true }));
  expect(await feed.next()).toEqual(page([]));
});

test('the feed keeps to its length', async () => {
  const feed = await freshFeed();
  for (const index of range(10)) await feed.append(`${index}`, FEED_RETENTION.updates / 4);
  expect(await runSql(feed.url, 'select min(entries), count(*) from _feed')).toEqual([{ min: '5', count: 5 }]);
});

test('rows that came with a dump of another server are never reported', async () => {
  const feed = await freshFeed();
  const ahead = "(pg_current_xact_id()::text::bigint + step)::text::xid8, 1, 'restored'";
  await runSql(feed.url, `insert into _feed select step, ${ahead} from unnest(array[1, 2, 3, 1000000]) step`);
  for (const text of ['a', 'b', 'c', 'd']) {
    await feed.append(text);
    expect(await feed.next()).toEqual(page([text]));
  }
});

test('with several hosts writing, a watcher hears every change in order, and ranks stay true', async () => {
  const url = await freshDatabase();
  const reader = await openForTest(url, { schema });
  const hosts = await Promise.all(range(4).map(() => openForTest(url)));
  const events = await eventsOf(reader);
  const players = reader.records('player');
  const write = async (host: Book, index: number) => {
    for (const turn of range(60)) await host.records('player').add(`p${(turn * (index + 1)) % 7}`, 'stats.xp', 1);
  };
  const ask = async () => {
    for (const turn of range(40)) await players.rank(`p${turn % 7}`, 'stats.xp');
  };
  await Promise.all([...hosts.map(write), ask()]);

  await eventually(() => expect(events).toHaveLength(240));
  for (const { id, rank, value } of await players.top('stats.xp')) {
    const changes = events.flatMap((event) => (event.kind === 'change' && event.id === id ? event.changes : []));
    expect(changes.map(({ after }) => after)).toEqual(range(value).map((index) => index + 1));
    expect(await players.rank(id, 'stats.xp')).toEqual({ rank, value, of: 7 });
  }
});
