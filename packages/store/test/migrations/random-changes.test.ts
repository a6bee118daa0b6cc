import { expect, test } from 'vitest';
import type { CounterOptions, RecordDefinition } from '@statbook/core';
import { describeEachStore } from '../backends.js';
import { range } from '../helpers.js';
import { Random } from '../random.js';
import { evolving } from './evolving.js';

const SEEDS = range(Number(process.env.STATBOOK_MODEL_SEEDS ?? 1));

/** Names things by a letter, which stays, and a number, which goes up with each rename. */
class Namer {
  readonly #renames = new Map<string, number>();

  nameOf(letter: string) {
    return `${letter}${this.#renames.get(letter) ?? 0}`;
  }

  /** Declares a thing, now and then under a new name. */
  declare(random: Random, letter: string, options: object = {}): [string, object] {
    const renames = (this.#renames.get(letter) ?? 0) + Number(random.chance(0.15));
    this.#renames.set(letter, renames);
    const was = range(renames).map((earlier) => `${letter}${earlier}`);
    return [this.nameOf(letter), { ...options, ...(was.length > 0 && { was }) }];
  }
}

/** A schema that has some of the things, with the path of each by its letters. */
function randomSchema(random: Random, namer: Namer, decimals: number) {
  const some = (letters: string) => [...letters].filter((_, index) => index === 0 || random.chance(0.7));
  const declare = (letters: string[], options = () => ({})) =>
    Object.fromEntries(letters.map((letter) => namer.declare(random, letter, options())));
  const numbers = (letters: string[]) => {
    const options = (): CounterOptions => ({
      decimals,
      ranked: random.chance(0.5),
      ...(random.chance(0.6) && { periods: ['day'] }),
    });
    const declared = declare(letters, options);
    const ratio = [0, 1].map(() => namer.nameOf(random.pick(letters)));
    return { ...declared, ...(random.chance(0.7) && { rate: { ratio, ranked: random.chance(0.5) } }) };
  };
  const [counters, flags, activities, properties] = ['abc', 'fgh', 'klm', 'pqr'].map(some);
  const groups = Object.fromEntries([
    namer.declare(random, 'C', { counters: numbers(counters) }),
    namer.declare(random, 'F', { flags: declare(flags) }),
    namer.declare(random, 'M', { activities: declare(activities), properties: numbers(properties) }),
  ]) as RecordDefinition;
  const things = [
    ...counters.map((counter) => `C${counter}`),
    ...flags.map((flag) => `F${flag}`),
    ...activities.flatMap((activity) => properties.map((property) => `M${activity}${property}`)),
  ];
  return {
    groups,
    paths: new Map(things.map((thing) => [thing, [...thing].map((letter) => namer.nameOf(letter)).join('.')])),
  };
}

describeEachStore('random schema changes', (store) => {
  test.each(SEEDS)('keep every value that was not pruned, and leave the book sound (seed %i)', async (seed) => {
    const [random, namer] = [new Random(seed), new Namer()];
    const { players, reopen, apply } = await evolving(store, {});
    const held = new Map<string, number>();

    for (const round of range(40)) {
      const { groups, paths } = randomSchema(random, namer, Math.floor(round / 10));
      const way = random.pick(['open', 'apply', 'apply', 'prune']);
      await (way === 'open' ? reopen(groups) : apply(groups, { prune: way === 'prune' }));
      for (const thing of held.keys()) if (way === 'prune' && !paths.has(thing)) held.delete(thing);

      for (const [thing, path] of paths) {
        expect(Number(await players.get('p1', path)), `${path} in round ${round}`).toBe(held.get(thing) ?? 0);
        if (random.chance(0.5)) continue;
        const written = thing.startsWith('F')
          ? players.set('p1', path, random.chance(0.7))
          : players.add('p1', path, random.whole(1, 9));
        held.set(thing, Number(await written));
      }
    }
  });
});
