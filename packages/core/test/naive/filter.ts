// `time` is `{ nowMs, atMs }`: the clock that `keep` goes by, and the time that decides the periods.
import { periodAt, unitOf } from './calendar.js';
import { isDerived, isWhole } from './layout.js';
import { numberAt, placeAsked, valueAt } from './read.js';
import { isPath, resolved } from './times.js';

function pathsIn({ all = [], any = [], none = [], atLeast = {}, atMost = {} } = {}) {
  const sides = [...Object.entries(atLeast), ...Object.entries(atMost)].flat();
  return [...all, ...any, ...none, ...sides.filter(isPath)];
}

export const placesIn = (layout, filter, { atMs }) => pathsIn(filter).map((path) => layout.placeAt(path, atMs));

/** Refuses a filter with a window that reaches past `keep`, whoever it is tried on. */
export function checkWindows(layout, filter, { nowMs, atMs }) {
  for (const path of pathsIn(filter)) placeAsked(layout, path, nowMs, atMs);
}

/** A period past `keep` is unknown, and so is the run that was alive in it. */
function isUnknown(layout, place, time) {
  const { levels, streak } = place.options;
  if (levels) return isUnknown(layout, layout.sourceOf(place), time);
  if (!streak || streak.best) return layout.isExpired(place, time.nowMs);
  const period = periodAt(streak.every, time.atMs, layout.timeZone);
  return layout.isExpired(layout.beside(layout.sourceOf(place), { period }), time.nowMs);
}

export const namesExpired = (layout, filter, time) =>
  placesIn(layout, filter, time).some((place) => isUnknown(layout, place, time));

/** The values that a group or an activity stands for in a filter. */
function valuesRead(record, place, nowMs) {
  if (place.period === undefined) return record.valuesUnder(place);
  const { layout } = record;
  const activities =
    place.kind === 'group' && place.group.kind === 'matrix' ? record.membersRead(place, nowMs) : [place.activity];
  const columns = layout.columnsOf(place, unitOf(place.period)).filter((column) => !isDerived(column));
  return activities.flatMap((activity) => columns.map((column) => layout.beside(column, { activity })));
}

export function matches(record, { all = [], any, none = [], atLeast = {}, atMost = {} } = {}, { nowMs, atMs = nowMs }) {
  const placeOf = (path) => record.layout.placeAt(path, atMs);
  const spread = (place) => (isWhole(place) ? valuesRead(record, place, nowMs) : [place]);
  const areOn = (paths) =>
    paths
      .map(placeOf)
      .flatMap(spread)
      .map((place) => Boolean(valueAt(record, place, nowMs, atMs)));
  // No comparison with NaN holds.
  const side = (given) => {
    if (!isPath(given)) return resolved(given, atMs, record.layout.timeZone);
    const { value, meetsThresholds } = numberAt(record, placeOf(given), nowMs, atMs);
    return meetsThresholds ? value : NaN;
  };
  return (
    !areOn(all).includes(false) &&
    (any === undefined || areOn(any).includes(true)) &&
    !areOn(none).includes(true) &&
    Object.entries(atLeast).every(([path, limit]) => side(path) >= side(limit)) &&
    Object.entries(atMost).every(([path, limit]) => side(path) <= side(limit))
  );
}
