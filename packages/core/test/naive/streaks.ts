// A streak is worked out from the list of every period that has counted, however long ago.
import { periodAt, shifted } from './calendar.js';

/** How many periods in a row have counted, going from this one by `step`. */
function lengthFrom(periods, period, step, last = '9999') {
  let length = 0;
  for (let next = period; periods.includes(next) && next <= last; next = shifted(next, step)) length++;
  return length;
}

function lengthOf(periods, { every, best }, timeZone, nowMs, atMs) {
  if (best) return Math.max(0, ...periods.map((period) => lengthFrom(periods, period, -1)));
  const then = periodAt(every, atMs, timeZone);
  const alive = [then, shifted(then, -1)].find((period) => periods.includes(period));
  if (alive === undefined) return 0;
  const present = periodAt(every, Math.max(nowMs, atMs), timeZone);
  return lengthFrom(periods, alive, -1) + lengthFrom(periods, shifted(alive, 1), 1, present);
}

/** A streak, or the highest of the activities' streaks. */
export function streakAt({ layout, counted, bests }, place, nowMs, atMs) {
  const isMember = (path) => layout.beside(layout.place(path), { activity: place.activity }) === place;
  const paths = place.kind === 'rollUp' ? [...counted.keys()].filter(isMember) : [place.path];
  const lengths = paths.map((path) =>
    lengthOf(counted.get(path) ?? [], place.options.streak, layout.timeZone, nowMs, atMs),
  );
  return Math.max(0, ...lengths, ...paths.map((path) => bests.get(path) ?? 0));
}
