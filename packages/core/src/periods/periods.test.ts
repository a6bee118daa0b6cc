import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { codeOf, seeded, statsOf } from '../../test/helpers.js';
import { MemoryValues } from '../model/values.js';
import { compileSchema, findType } from '../schema/compile-schema.js';
import { applyPlan } from '../update/apply-plan.js';
import { planUpdate } from '../update/plan.js';
import { Calendar } from './calendar.js';
import { indexOfWallTime, parsePeriod, PERIOD_UNITS, periodName, wallStartOf } from './period.js';

afterEach(() => vi.useRealTimers());

test('every time lies in the period that it is named for', () => {
  const holds = fc.property(fc.constantFrom(...PERIOD_UNITS), fc.integer({ min: -3e13, max: 2e14 }), (unit, timeMs) => {
    const index = indexOfWallTime(unit, timeMs);
    expect(parsePeriod(periodName(unit, index))).toEqual({ unit, index });
    expect(wallStartOf(unit, index)).toBeLessThanOrEqual(timeMs);
    expect(wallStartOf(unit, index + 1)).toBeGreaterThan(timeMs);
  });
  fc.assert(holds, seeded(1000));
});

test.each([
  ['2021-01-03', '2020-W53'],
  ['2024-12-30', '2025-W01'],
  ['2026-12-21', '2026-W52'],
])('%s is in the ISO week %s', (date, week) => {
  expect(new Calendar().periodAt('week', Date.parse(date))).toBe(week);
});

test.each([
  '2026-02-30',
  '2025-W53',
  '2026-13',
  '2026-W00',
  '26',
  '2026-12-21T24Z',
  '2026-12-21T18:60Z',
  '2026-12-21T18',
])('%s is no period', (name) => {
  expect(
    codeOf(() => statsOf({ xp: { periods: PERIOD_UNITS, keep: { minute: 1, hour: 1 } } }).get(`stats.xp@${name}`)),
  ).toBe('BAD_VALUE');
});

test.each(['America/New_York', 'Asia/Kathmandu', 'Pacific/Apia', 'Australia/Lord_Howe'])(
  'days in %s are those of Intl',
  (timeZone) => {
    const calendar = new Calendar(timeZone);
    const format = new Intl.DateTimeFormat('sv-SE', { timeZone });
    const agrees = fc.property(fc.integer({ min: -3e12, max: 4e12 }), (timeMs) => {
      expect(calendar.periodAt('day', timeMs)).toBe(format.format(timeMs));
    });
    fc.assert(agrees, seeded());
  },
);

test.each([
  ['2026-07-01', '2026-07-01T04:00:00.000Z'],
  ['2026-11-01 01:30', '2026-11-01T05:30:00.000Z'],
  ['2026-03-08T02:30', '2026-03-08T07:30:00.000Z'],
  ['2026-01-01T00:00:01.001Z', '2026-01-01T00:00:01.001Z'],
  ['2026-01-01T23:59:59.9999999+05:30', '2026-01-01T18:29:59.999Z'],
])('in New York, %s is %s', (text, time) => {
  expect(new Date(new Calendar('America/New_York').readTime(text)).toISOString()).toBe(time);
});

test.each(['yesterday', '2026-02-30', '2026-01-01T25:00Z', '2026-01-01T10:00+99:00', 0, new Date(NaN)])(
  '%s is no time',
  (time) => expect(codeOf(() => new Calendar().readTime(time))).toBe('BAD_VALUE'),
);

test('a day on which the clocks go back is one day of 25 hours', () => {
  const record = statsOf({ xp: { periods: ['day'] } }, 'America/New_York');
  for (const at of ['2026-11-01T04:30Z', '2026-11-02T04:30Z']) record.update({ add: { 'stats.xp': 1 }, at });
  expect(record.get('stats.xp@2026-11-01')).toBe(2);
});

test('a new period starts empty with no job, and "keep" drops the old', () => {
  vi.useFakeTimers({ now: Date.parse('2026-05-01T12:00Z') });
  const record = statsOf({ xp: { initial: 100, periods: ['day', 'year'], keep: { day: 3, year: 2000 } } });
  record.add('stats.xp', 5);
  vi.setSystemTime('2026-05-03T00:00Z');
  record.add('stats.xp', 1);
  expect(['', '@day', '@2026-05-01'].map((period) => record.get(`stats.xp${period}`))).toEqual([106, 1, 5]);
  vi.setSystemTime('2026-05-04T00:00Z');
  expect(record.get('stats.xp@2026-05-01')).toBe(0);
  expect(codeOf(() => record.set('stats.xp@2026-05-01', 1))).toBe('OUT_OF_RANGE');
  expect(record.set('stats.xp@1900', 1)).toBe(1);
});

test('a ratio is stored only for the periods that both of its parts have', () => {
  const counters = { wins: {}, played: { periods: ['day'] }, rate: { ratio: ['wins', 'played'] } };
  const type = findType(compileSchema({ records: { player: { stats: { counters } } } }), 'player');
  const context = { calendar: type.calendar, nowMs: 0, atMs: 0, sequence: 1 };
  const writes = applyPlan(planUpdate(type, { add: { 'stats.played': 1 } }), new MemoryValues(), context);
  expect(writes.map(({ cell }) => cell.path)).toEqual(['stats.played', 'stats.played@1970-01-01', 'stats.rate']);
});
