// This must compile with no types but the package's own.
import { counters, defineSchema, flags, open } from 'statbook';
import { FlagSet } from 'statbook/core';

const badges = flags(['banned']);
export const schema = defineSchema({ records: { player: { stats: counters({ xp: {} }), badges } } });

export async function play(): Promise<boolean> {
  await using book = await open(':memory:', { schema });
  const players = book.records('player');
  await players.update('p1', { if: { none: ['badges.banned'] }, add: { 'stats.xp': 1 } });
  // @ts-expect-error A name that the schema lacks.
  await players.add('p1', 'stats.px', 1);
  // @ts-expect-error The same, in an update.
  await players.update('p1', { add: { 'stats.px': 1 } });
  // @ts-expect-error A flag that the set lacks.
  new FlagSet(badges).add('baned');
  return players.get('p1', 'badges.banned');
}
