import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { statsOf } from '../../test/helpers.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => void vi.useRealTimers());

function bestAfter(days: readonly number[]) {
  const record = statsOf({
    xp: { periods: ['day'], keep: { day: 1 } },
    best: { streak: { of: 'xp', every: 'day', best: true } },
  });
  for (const day of days) {
    vi.setSystemTime(Date.UTC(2027, 0, day));
    record.add('stats.xp', 1);
  }
  return record;
}

test('a write under a clock far ahead does not end the run that may become the best', () => {
  expect(bestAfter([1, 2, 5, 6, 900, 7]).get('stats.best')).toBe(3);
});

test('a best streak forgets its old runs, but for the longest', () => {
  const everyOtherDay = Array.from({ length: 100 }, (_, index) => 5 + 2 * index);
  const record = bestAfter([1, 2, 3, ...everyOtherDay]);
  expect(record.get('stats.best')).toBe(3);
  expect(JSON.stringify(record).match(/best@/g)).toHaveLength(11);
});
