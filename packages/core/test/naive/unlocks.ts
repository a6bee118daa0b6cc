import { matches, namesExpired, placesIn } from './filter.js';
import { overlap } from './layout.js';
import { valueAt } from './read.js';

/** The flags that unlock, each after those that its filter names. */
function unlockingFlags(layout, time) {
  const flags = Object.values(layout.groups)
    .flatMap((group) => Object.keys(group.values).map((name) => ({ group, name })))
    .filter(({ group, name }) => group.values[name].unlock)
    .map((flag) => layout.beside(flag, {}));
  const afterItsNeeds = (flag) => {
    const named = placesIn(layout, flag.options.unlock, time).filter(({ kind }) => kind !== 'count');
    return [...flags.filter((other) => named.some((place) => overlap(place, other))).flatMap(afterItsNeeds), flag];
  };
  return [...new Set(flags.flatMap(afterItsNeeds))];
}

/** Sets every flag that an edit has earned. */
export function runUnlocks(edit) {
  const { layout, record, time } = edit;
  const isEarned = (flag) => {
    const { unlock } = flag.options;
    if (valueAt(record, flag) || edit.chosen.has(flag.path) || namesExpired(layout, unlock, time)) return false;
    const isTouched = placesIn(layout, unlock, time).some((read) => edit.touched.some((place) => overlap(read, place)));
    return isTouched && matches(record, unlock, time);
  };
  const flags = unlockingFlags(layout, time);
  for (let flag = flags.find(isEarned); flag !== undefined; flag = flags.find(isEarned)) edit.put(flag, 1);
}
