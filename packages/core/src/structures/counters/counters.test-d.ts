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

const timed = new Counters(
  counters({
    xp: { cooldown: '60s' },
    level: { levels: { of: 'xp', thresholds: [100] } },
    seen: { type: 'time' },
  }),
);

test('a level is read-only, and a time takes no add', () => {
  expectTypeOf(timed.get('level')).toEqualTypeOf<number>();
  expectTypeOf(timed.handle('seen').set('now')).toEqualTypeOf<number>();
  const loose: Counters = timed;
  loose.set(text, 'now');
  expectTypeOf(timed.set('seen', 'now+10m')).toEqualTypeOf<number>();
  timed.submit('seen', new Date());
  // @ts-expect-error: a time for a counter
  timed.set('xp', 'now');
  // @ts-expect-error: a write to a level
  timed.set('level', 1);
  // @ts-expect-error: a reset of one
  timed.reset('level');
  // @ts-expect-error: add on a time
  timed.add('seen');
  // @ts-expect-error: nor through its handle
  timed.handle('seen').add();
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
