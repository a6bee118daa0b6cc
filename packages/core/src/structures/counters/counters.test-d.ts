import { expectTypeOf, test } from 'vitest';
import { counters, Counters } from '../../index.js';

const stats = new Counters(counters({ xp: {}, lap: { rule: 'min' }, rate: { ratio: ['xp', 'lap'] } }));
declare const text: string;

test('names come from the definition', () => {
  expectTypeOf(stats.zeros()).toEqualTypeOf<('xp' | 'lap' | 'rate')[]>();
  expectTypeOf(stats.handle('xp').add()).toEqualTypeOf<number>();
  if (stats.isName(text)) stats.get(text);
  stats.merge(stats.clone()).submit('lap', 1);
  const loose: Counters = stats;
  loose.handle(text).add();
});

test('a wrong name or verb does not compile', () => {
  // @ts-expect-error: no such counter
  stats.get('px');
  // @ts-expect-error: add on a keep-best counter
  stats.add('lap');
  // @ts-expect-error: nor through its handle
  stats.handle('lap').add();
  // @ts-expect-error: a write to a ratio
  stats.set('rate', 1);
  // @ts-expect-error: no such rule
  counters({ xp: { rule: 'best' } });
});
