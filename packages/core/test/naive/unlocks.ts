import { unitOf } from './calendar.js';
import { matches, namesExpired, placesIn } from './filter.js';
import { isDerived, overlap } from './layout.js';
import { valueAt } from './read.js';
import { isPath } from './times.js';

/** A flag's unlock, in whole paths. */
export function unlockOf({ group, activity, options: { unlock } }) {
  if (activity === undefined) return unlock;
  const whole = (side) => (isPath(side) ? `${group.name}.${activity}.${side}` : side);
  const inWholePaths = (part) =>
    Array.isArray(part) ? part.map(whole) : Object.fromEntries(Object.entries(part).map((sides) => sides.map(whole)));
  return Object.fromEntries(Object.entries(unlock).map(([name, part]) => [name, inWholePaths(part)]));
}

/** The flags that unlock, each after those that its filter names. Of a matrix, those of the touched activities. */
function unlockingFlags({ layout, record, time, touched }, retuned) {
  const written = retuned.length === 0 ? [] : Array.from(record.written.keys(), (path) => layout.place(path));
  const active = [...touched, ...written.filter(({ period }) => period === undefined)];
  const activitiesOf = (group) =>
    group.kind === 'matrix'
      ? active.filter((place) => place.group === group).map(({ activity }) => activity)
      : [undefined];
  const flags = Object.values(layout.groups).flatMap((group) =>
    [...new Set(activitiesOf(group))].flatMap((activity) => layout.siblingsWith('unlock', { group, activity })),
  );
  const afterItsNeeds = (flag) => {
    const named = placesIn(layout, unlockOf(flag), time).filter(({ kind }) => kind !== 'count');
    return [...flags.filter((other) => named.some((place) => overlap(place, other))).flatMap(afterItsNeeds), flag];
  };
  return [...new Set(flags.flatMap(afterItsNeeds))];
}

function touches(layout, written, read) {
  const { levels, streak } = read.options;
  if (levels) return touches(layout, written, layout.sourceOf(read));
  if (!streak) return overlap(read, written);
  const { period } = written;
  const isCounted = period !== undefined && unitOf(period) === streak.every;
  return isCounted && overlap(layout.beside(layout.sourceOf(read), { period }), written);
}

/**
 * Sets every flag that an edit has earned.
 * @param retuned Streaks and levels that count as touched, since a change of schema has set them otherwise.
 */
export function runUnlocks(edit, retuned = []) {
  const { layout, record, time, touched } = edit;
  const isEarned = (flag) => {
    const unlock = unlockOf(flag);
    const isSettled = valueAt(record, flag) || (flag.options.once && record.written.has(flag.path));
    if (isSettled || edit.chosen.has(flag.path)) return false;
    const isTouched = placesIn(layout, unlock, time).some(
      (read) =>
        (isDerived(read) && retuned.some((one) => overlap(one, read))) ||
        touched.some((one) => touches(layout, one, read)),
    );
    return isTouched && !namesExpired(layout, unlock, time) && matches(record, unlock, time);
  };
  const flags = unlockingFlags(edit, retuned);
  for (let flag = flags.find(isEarned); flag !== undefined; flag = flags.find(isEarned)) edit.put(flag, 1);
}
