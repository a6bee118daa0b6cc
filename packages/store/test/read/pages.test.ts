import { expect, test } from 'vitest';
import { dump } from '../../src/book/operations.js';
import type { Book } from '../../src/index.js';
import { describeEachStore } from '../backends.js';

const readPages = (book: Book) =>
  dump(book, async (snapshot) => {
    const pages = [];
    for await (const page of snapshot.subjects(snapshot.catalog.typeRows[0].id)) pages.push(page);
    return pages;
  });

describeEachStore('a walk over subjects', ({ freshBook }) => {
  test('gives every number and name exactly', async () => {
    const properties = { x: { type: 'float', rule: 'last', ranked: true } } as const;
    const nowMs = Date.UTC(2249, 0) + 1;
    const schema = { records: { player: { games: { activities: 'open', properties } } } } as const;
    const book = await freshBook(schema, { now: () => nowMs });
    const sizes = [1, 0.1 + 0.2, 1 / 3, 5e-324, 2 ** 52 - 0.5, 2 ** 53 - 1, 2 ** 53, 2 ** 63, 1e21, Number.MAX_VALUE];
    const numbers = [0, ...sizes, ...sizes.map((size) => -size)];
    const [id, name] = ['"\\ é😀', '[1,"\\u0041"]'];
    for (const [index, number] of numbers.entries())
      await book.records('player').set(id, `games.${name}${index}.x`, number);

    const [[{ cells }]] = await readPages(book);
    expect(cells).toHaveLength(numbers.length + 1);
    const first = Math.min(...cells.map(({ reached }) => reached));
    expect(first - nowMs * 1000).toBeLessThan(10);
    for (const [index, value] of numbers.entries())
      expect(cells.find(({ member }) => member === `${name}${index}`)).toMatchObject({
        subject: id,
        value,
        score: 0 - value,
        reached: first + index,
      });
  });

  test('gives every value where pages of fractions and of whole numbers take turns', async () => {
    const book = await freshBook({ records: { player: { stats: { counters: { x: { type: 'float' } } } } } });
    const values = Array.from({ length: 2000 }, (_, index) => (index < 900 ? index / 7 : index));
    await Promise.all(values.map((value, index) => book.records('player').set(`p${1000 + index}`, 'stats.x', value)));
    const subjects = (await readPages(book)).flat();
    expect(subjects.flatMap(({ cells }) => cells.map(({ value }) => value))).toEqual(values);
  });

  test('gives a subject that fills a page a page of its own, and leaves out none that is empty', async () => {
    const book = await freshBook({ records: { player: { items: { flags: 'open' } } } });
    const players = book.records('player');
    const set = Object.fromEntries(Array.from({ length: 12_000 }, (_, index) => [`items.n${index}`, true]));
    await players.update('a', { label: 'Empty' });
    await players.update('b', { set });
    await players.update('c', { label: 'Empty' });
    await players.set('d', 'items.n0', true);
    const sizes = (await readPages(book)).map((page) => page.map(({ id, cells }) => `${id} ${cells.length}`));
    expect(sizes).toEqual([['a 0'], ['b 12001'], ['c 0', 'd 2']]);
  });
});
