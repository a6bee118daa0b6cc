import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, refusalOf, seeded, statsOf } from '../../test/helpers.js';

const XLSX_LIMITS = Number.MAX_SAFE_INTEGER;
const asNumber = (units: bigint, decimals: number) => Number(`${units}e-${decimals}`);
const places = fc.integer({ min: 0, max: 9 });

test('sums of decimals equal BigInt arithmetic', () => {
  const amounts = fc.array(fc.oneof(fc.bigInt(-999n, 999n), fc.bigInt(-(10n ** 14n), 10n ** 14n)), { maxLength: 20 });
  const isExact = fc.property(places, amounts, (decimals, steps) => {
    const record = statsOf({ sum: { decimals } });
    let total = 0n;
    for (const units of steps) {
      total += units;
      expect(record.add('stats.sum', asNumber(units, decimals))).toBe(asNumber(total, decimals));
    }
  });
  fc.assert(isExact, seeded());
});

test('a whole number is exact up to the edge of the range, and refused past it', () => {
  const isExact = fc.property(fc.array(fc.maxSafeInteger(), { maxLength: 10 }), (steps) => {
    const record = statsOf({ sum: {} });
    let total = 0n;
    for (const step of steps) {
      const next = total + BigInt(step);
      const fits = next <= XLSX_LIMITS && next >= -XLSX_LIMITS;
      expect(codeOf(() => record.add('stats.sum', step))).toBe(fits ? undefined : 'OUT_OF_RANGE');
      if (fits) total = next;
      expect(record.get('stats.sum')).toBe(Number(total));
    }
  });
  fc.assert(isExact, seeded());
});

test('a value that was read can be written back, over the whole range', () => {
  const roundTrips = fc.property(
    places,
    fc.bigInt(2n - BigInt(XLSX_LIMITS), BigInt(XLSX_LIMITS) - 2n),
    (decimals, units) => {
      const value = asNumber(units, decimals);
      expect(statsOf({ held: { decimals, max: value } }).set('stats.held', value)).toBe(value);
    },
  );
  fc.assert(roundTrips, seeded(1000));
});

test('a digit too many is refused', () => {
  const digit = fc.bigInt(1n, 9n);
  const isRefused = fc.property(places, fc.bigInt(-(10n ** 12n), 10n ** 12n), digit, (decimals, units, extra) => {
    const value = asNumber(units * 10n + extra, decimals + 1);
    expect(codeOf(() => statsOf({ sum: { decimals } }).add('stats.sum', value))).toBe('BAD_VALUE');
  });
  fc.assert(isRefused, seeded());
});

test('float noise is dropped from values and from thresholds', () => {
  const record = statsOf({ coins: { decimals: 2 } });
  expect(record.set('stats.coins', 1000.1 - 1000)).toBe(0.1);
  expect(record.set('stats.coins', 0.1 + 0.2)).toBe(0.3);
  expect(record.matches({ atLeast: { 'stats.coins': 0.1 * 3 } })).toBe(true);
  expect(record.matches({ atLeast: { 'stats.coins': 0.301 } })).toBe(false);
  expect(record.set('stats.coins', -0)).toBe(0);
  expect(record.matches({ atLeast: { 'stats.coins': Number.MIN_VALUE } })).toBe(false);
});

test('a float keeps every digit, and refuses to overflow', () => {
  const record = statsOf({ mass: { type: 'float' } });
  expect(record.add('stats.mass', 1 / 3)).toBe(1 / 3);
  record.set('stats.mass', Number.MAX_VALUE);
  expect(codeOf(() => record.add('stats.mass', Number.MAX_VALUE))).toBe('OUT_OF_RANGE');
});

test.each([NaN, Infinity, '5', 5n, null, undefined, true, [5]])('%s is not a number', (value) => {
  const refusal = refusalOf(() => statsOf({ xp: {} }).add('stats.xp', value as number));
  expect(refusal).toMatchObject({ code: 'BAD_VALUE', path: 'stats.xp' });
});
