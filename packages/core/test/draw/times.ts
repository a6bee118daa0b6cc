import { periodAt } from '../naive/calendar.js';

/** A time in each of the forms that `at` takes. */
export function drawTime(random, paths) {
  const timeMs = paths.timeMs();
  const local = `${periodAt('day', timeMs, paths.layout.timeZone)}T${random.pick(['00:00', '12:00', '23:59'])}`;
  return random.pick([new Date(timeMs), new Date(timeMs).toISOString(), local]);
}

/** What a `time` is written as, or compared with. */
export function drawInstant(random, paths) {
  const fromNow = () => `now${random.pick(['', '', '+1s', '+10m', '+2h', '+1d', '-90s', '-1h', '-3d'])}`;
  if (paths.now === undefined) return random.chance(0.8) ? fromNow() : '2027-01-01T00:00';
  return random.weighted([6, fromNow], [3, () => drawTime(random, paths)], [1, paths.now], [0.3, () => 0]);
}
