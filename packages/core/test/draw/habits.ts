// Random writes seldom hit one counter period after period, or just as its cooldown ends. A habit does.
import { DAY_MS, periodAt, unitMs } from '../naive/calendar.js';
import { durationMs } from '../naive/times.js';
import { nextTurnMs } from './clock.js';
import { defined, stepsOf } from './counters.js';
import { isTime } from './paths.js';
import { drawWindow } from './periods.js';
import { drawWriteTo, isCounter } from './updates.js';

/** What a streak is of, or else any counter or ratio with periods, about once in each period. */
function drawStreakHabit(random, paths) {
  const { layout } = paths;
  const streak = paths.place(({ kind, options }) => kind === 'value' && options.streak);
  const isOfStreak = streak !== undefined && random.chance(0.7);
  const isWanted = random.pick([isCounter, isCounter, ({ kind, options }) => kind === 'value' && options.ratio]);
  const source = isOfStreak
    ? layout.sourceOf(streak)
    : paths.place((one) => isWanted(one) && layout.unitsOf(one).length > 0);
  if (source === undefined) return undefined;
  const unit = isOfStreak ? streak.options.streak.every : random.pick(layout.unitsOf(source));
  // After whole years, no key would be left to retry.
  const periodMs = Math.min(unitMs(unit), 150 * DAY_MS);
  const toTurnMs = () => nextTurnMs(paths.now(), layout.timeZone) - paths.now() - random.whole(1, 3 * periodMs);
  const waitMs = random.maybe(unit === 'day' ? 0.7 : 0.3, toTurnMs);
  const missedMs = [];
  const stepMs = () => {
    const count = random.pick([1, 1, 1, 1, 1, 0, 2, 2]);
    if (count === 2) missedMs.push(paths.now() + periodMs);
    return count * periodMs;
  };
  return { source, unit, waitMs, stepMs, missedMs };
}

function drawCooldownHabit(random, paths) {
  const source = paths.place((place) => isCounter(place) && !isTime(place) && place.options.cooldown);
  if (source === undefined) return undefined;
  const lengthMs = durationMs(source.options.cooldown);
  return { source, stepMs: () => random.pick([0, 1, lengthMs / 2, lengthMs - 1, lengthMs, lengthMs, -999, -1000]) };
}

/**
 * One counter or ratio that is written again and again. Undefined if the schema has none that fits.
 * Its `waitMs` may take the clock to just before New Year or a clock change.
 */
export function drawHabit(random, paths) {
  const habit = (random.chance(0.75) ? drawStreakHabit : drawCooldownHabit)(random, paths);
  if (habit === undefined) return undefined;
  const { layout } = paths;
  const { source, unit, missedMs } = habit;
  const counters = layout.countersOf(source);
  const derived = ['streak', 'levels'].flatMap((option) => layout.siblingsWith(option, source));
  const shown = [source, ...derived.filter((place) => layout.countersOf(place).some((one) => counters.includes(one)))];

  const drawCount = () => {
    const parts = {};
    for (const counter of counters) {
      const [verb, path, value] = drawWriteTo(random, paths, counter, random.whole(1, 3));
      parts[verb] = { ...parts[verb], [path]: value };
    }
    return parts;
  };
  const periodsAgoMs = () => paths.now() - random.pick([1, 1, 2, 2, 3, 4, -1, -2]) * unitMs(unit);
  const drawPeriodPath = () => `${random.pick(counters).path}@${periodAt(unit, periodsAgoMs(), layout.timeZone)}`;
  const drawRead = () => {
    if (unit !== undefined && random.chance(0.25))
      return `${source.path}@${drawWindow(paths, unit, Math.min(layout.keepOf(source, unit), 8))}`;
    const place = random.pick(shown);
    return paths.readPathOf(
      place.activity && random.chance(0.3) ? layout.beside(place, { activity: '*' }) : place,
      0.8,
    );
  };
  const drawQuota = () => {
    const path = drawRead();
    const limit = stepsOf(layout.place(path).options, random.whole(1, 5));
    return { [random.pick(['atLeast', 'atMost'])]: { [path]: limit } };
  };
  const rarely = unit === undefined ? 0 : 1;
  const drawUpdate = () =>
    defined({
      ...random.weighted(
        [12, drawCount],
        [3 * rarely, () => ({ ...drawCount(), at: new Date(periodsAgoMs()) })],
        [missedMs?.length ? 6 : 0, () => ({ ...drawCount(), at: new Date(missedMs.pop()) })],
        [rarely, () => ({ set: { [drawPeriodPath()]: random.whole(0, 2) } })],
        [rarely, () => ({ reset: [drawPeriodPath()] })],
        [0.5, () => ({ reset: [random.pick(counters).path + random.pick(['', '@*'].slice(0, 1 + rarely))] })],
      ),
      [random.pick(['if', 'ensure'])]: random.maybe(0.15, drawQuota),
      force: random.maybe(unit === undefined ? 0.15 : 0.6, () => true),
    });
  return { counters, waitMs: Math.max(habit.waitMs ?? 0, 0), stepMs: habit.stepMs, drawUpdate, drawRead, drawQuota };
}
