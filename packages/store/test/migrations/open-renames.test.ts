import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { FlagsDefinition, MatrixDefinition } from '@statbook/core';
import { load, save } from '@statbook/store/files';
import { applySchema } from '@statbook/store/internal';
import { partsOf } from '../../src/book/book.js';
import { describeEachStore, freshFolder, openForTest } from '../backends.js';
import { upload } from '../files/setup.js';
import { clockAt, eventsOf, eventually, expectSound, playersWith, refusalOf } from '../helpers.js';

const properties = {
  plays: { periods: ['year'], initial: 10, max: 100, history: true, ranked: true },
  best: { rule: 'max' },
  level: { rule: 'last' },
  perPlay: { ratio: ['best', 'plays'] },
} as const;

const schemaOf = (activities: MatrixDefinition['activities'], flags: FlagsDefinition['flags'] = 'open') =>
  playersWith({ games: { activities, properties }, items: { flags } });
const MAZE = { maze: { was: ['labyrinth'] } };

describeEachStore('open names that are declared with "was"', (store) => {
  async function fresh() {
    const [target, { options }] = [await store.freshTarget(), clockAt('2026-03-01T12:00Z')];
    const reopen = (schema?: ReturnType<typeof schemaOf>) => openForTest(target, { schema, ...options });
    const book = await reopen(schemaOf('open'));
    const old = book.records('player');
    await old.update('p1', {
      add: { 'games.labyrinth.plays': 10 },
      submit: { 'games.labyrinth.best': 40 },
      set: { 'items.blade': true },
    });
    return { book, old, reopen, target };
  }

  test('carry their values, periods, boards and history over, and the former names keep working', async () => {
    const { old, reopen } = await fresh();
    const book = await reopen(schemaOf(MAZE, { sword: { was: ['blade'] } }));
    const players = book.records('player');
    expect(await players.get('p1')).toEqual({
      games: { maze: { plays: 20, best: 40, level: 0, perPlay: 2 } },
      items: { sword: true },
    });

    await old.add('p1', 'games.labyrinth.plays', 1);
    await old.add('p1', 'games.pinball.plays', 1);
    expect(await old.get('p1', 'items.blade')).toBe(true);
    expect(await players.top('games.maze.plays@year')).toMatchObject([{ id: 'p1', value: 11 }]);
    expect(await players.history('p1', { path: 'games.maze.plays' })).toMatchObject([{ after: 21 }, { after: 20 }]);
    const anyone = (await reopen()).records('player');
    expect(Object.keys(await anyone.get('p1', 'games'))).toEqual(['maze', 'pinball']);
    await expectSound(book);
  });

  test.each(['json', 'xml'])('keep their former names through a %s save', async (format) => {
    const { reopen } = await fresh();
    const [file, target] = [join(freshFolder(), `save.${format}`), await store.freshTarget()];
    await save(await reopen(schemaOf(MAZE)), file);
    await load(target, file);
    const copy = (await openForTest(target)).records('player');
    expect(await copy.add('p1', 'games.labyrinth.plays', 1)).toBe(21);
    expect(Object.keys(await copy.get('p1', 'games'))).toEqual(['maze']);
  });

  test.each([
    [{}],
    [[['player', 'games', 'a']]],
    [[['player', 'nothing', 'a', 'b']]],
    [[['player', 'games', 'a', '*']]],
    [[['player', 'games', 'a', 'a']]],
    [
      [
        ['player', 'games', 'a', 'b'],
        ['player', 'games', 'a', 'c'],
      ],
    ],
  ])('a save with "renamed": %j is refused', async (renamed) => {
    const text = JSON.stringify({ format: 'statbook', version: 1, schema: schemaOf('open'), renamed, subjects: [] });
    await expect(load(await store.freshTarget(), upload(text))).rejects.toThrow('"renamed" takes a list');
  });

  test('are moved once, whichever program starts next', async () => {
    const { reopen } = await fresh();
    const { revision } = partsOf(await reopen(schemaOf(MAZE))).catalogs.current;
    for (const schema of [schemaOf('open'), schemaOf(['labyrinth']), schemaOf(MAZE)]) {
      const book = await reopen(schema);
      expect(await book.records('player').get('p1', 'games.labyrinth.plays')).toBe(20);
      expect(partsOf(book).catalogs.current.revision).toBe(revision);
    }
  });

  test('are folded by their rule where a subject has both names', async () => {
    const { old, reopen } = await fresh();
    await old.update('p1', {
      add: { 'games.maze.plays': 20 },
      submit: { 'games.maze.best': 5, 'games.maze.level': 9 },
    });
    await old.submit('p1', 'games.labyrinth.level', 2);
    const book = await reopen(schemaOf(MAZE));
    const players = book.records('player');
    expect(await players.get('p1', 'games')).toEqual({ maze: { plays: 40, best: 40, level: 2, perPlay: 1 } });
    expect([await players.get('p1', 'games.maze.plays@year'), await players.get('p1', 'games.*.plays')]).toEqual([
      30, 40,
    ]);
    const [latest] = await players.history('p1', { path: 'games.maze.plays@year' });
    expect(latest).toMatchObject({ before: 20, after: 30, source: 'schema' });
    await expectSound(book);
  });

  test('keep their places among ties, and watchers hear only what a fold changed', async () => {
    const { book, old, reopen } = await fresh();
    await old.update('a', { submit: { 'games.labyrinth.best': 40, 'games.maze.best': 5 } });
    await old.submit('A', 'games.labyrinth.best', 40);
    const events = await eventsOf(book);
    const players = (await reopen(schemaOf(MAZE))).records('player');
    expect((await players.top('games.maze.best')).map(({ id }) => id)).toEqual(['p1', 'a', 'A']);
    await eventually(() =>
      expect(events.flatMap((event) => (event.kind === 'change' ? event.changes : []))).toEqual([
        { path: 'games.maze.best', before: 5, after: 40 },
      ]),
    );
  });

  test('are found by check if a release that knows no renames writes to them, and folded by "schema apply"', async () => {
    const { book, old, reopen, target } = await fresh();
    await reopen(schemaOf(MAZE));
    await old.add('p1', 'games.other.plays', 5);
    await store.sql(target, "update _cells set member = 'labyrinth' where member = 'other'");
    expect((await book.check()).problems[0]).toContain('former name');
    await applySchema(book, await book.schema());
    expect(await old.get('p1', 'games.maze.plays')).toBe(25);
    await expectSound(book);
  });

  test('are a conflict where both together break the bounds', async () => {
    const { old, reopen } = await fresh();
    await old.set('p1', 'games.maze.plays', 100);
    expect(await refusalOf(reopen(schemaOf(MAZE)))).toMatchObject({
      code: 'SCHEMA_CONFLICT',
      message: expect.stringContaining('"p1"'),
    });
    expect(await old.get('p1', 'games.labyrinth.plays')).toBe(20);
  });

  test('can be renamed again, renamed back, and given to something new', async () => {
    const { reopen } = await fresh();
    const plays = async (schema: ReturnType<typeof schemaOf> | undefined, ...games: string[]) => {
      const players = (await reopen(schema)).records('player');
      return Promise.all(games.map((game) => players.get('p1', `games.${game}.plays`)));
    };
    await reopen(schemaOf(MAZE));
    expect(await plays(schemaOf({ puzzle: { was: ['maze'] } }), 'puzzle')).toEqual([20]);
    expect(await plays(schemaOf(MAZE), 'maze', 'labyrinth')).toEqual([20, 20]);
    expect(await plays(schemaOf({ maze: { was: ['puzzle'] } }), 'maze')).toEqual([20]);
    expect(await plays(schemaOf(['maze', 'labyrinth']), 'maze', 'labyrinth')).toEqual([20, 10]);
    expect(await plays(undefined, 'maze', 'puzzle', 'labyrinth')).toEqual([20, 20, 10]);
  });

  test('outlast "schema apply", and go back with one that declares the former name', async () => {
    const { book, old, reopen } = await fresh();
    await reopen(schemaOf(MAZE));
    for (const activities of ['open', ['labyrinth']] as const) {
      await applySchema(book, schemaOf(activities));
      expect(await old.get('p1', 'games.labyrinth.plays')).toBe(20);
    }
  });

  test('keep their former names when a program opens them', async () => {
    const target = await store.freshTarget();
    const old = (await openForTest(target, { schema: schemaOf(['labyrinth']) })).records('player');
    await old.add('p1', 'games.labyrinth.plays', 1);
    for (const activities of [MAZE, 'open'] as const) await openForTest(target, { schema: schemaOf(activities) });
    expect(await old.add('p1', 'games.labyrinth.plays', 1)).toBe(12);
  });
});
