// `time` is `{ nowMs, atMs }`: the clock that `keep` goes by, and the time that decides the periods.
import { numberAt, valueAt } from './read.js';

export function placesIn(layout, { all = [], any = [], none = [], atLeast = {}, atMost = {} } = {}, { atMs }) {
  const sides = [...Object.entries(atLeast), ...Object.entries(atMost)].flat();
  const paths = [...all, ...any, ...none, ...sides.filter((side) => typeof side === 'string')];
  return paths.map((path) => layout.placeAt(path, atMs));
}

export const namesExpired = (layout, filter, time) =>
  placesIn(layout, filter, time).some((place) => layout.isExpired(place, time.nowMs));

export function matches(record, { all = [], any, none = [], atLeast = {}, atMost = {} } = {}, { nowMs, atMs = nowMs }) {
  const placeOf = (path) => record.layout.placeAt(path, atMs);
  const spread = (place) => (['group', 'activity'].includes(place.kind) ? record.valuesUnder(place) : [place]);
  const areOn = (paths) =>
    paths
      .map(placeOf)
      .flatMap(spread)
      .map((place) => Boolean(valueAt(record, place, nowMs)));
  // No comparison with NaN holds.
  const side = (given) => {
    if (typeof given === 'number') return given;
    const { value, meetsThresholds } = numberAt(record, placeOf(given), nowMs);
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
