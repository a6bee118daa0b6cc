import { fold, quotient } from './numbers.js';
import { NaiveRecord } from './record.js';

/** What is written at a place or rolls up to it. Undefined if nothing is. */
function writtenAt(record, place) {
  if (place.kind === 'value') return record.written.get(place.path)?.value;
  if (place.options.rule === 'last') return record.lastWritten.get(place.path);
  const values = record.writtenUnder(place).map((value) => writtenAt(record, value));
  return fold(place.options, values);
}

/** A sum starts from `initial` only in its own all-time value. */
export function unwrittenValue({ kind, period, options: { rule = 'sum', initial = 0 } }) {
  return rule === 'sum' && (period !== undefined || kind !== 'value') ? 0 : initial;
}

/**
 * A number, or a flag as 0 or 1: `{ value, isOnBoard, meetsThresholds }`.
 * @param nowMs The clock that `keep` goes by. Without it, no period has expired.
 */
export function numberAt(record, place, nowMs?) {
  const { layout } = record;
  const { ratio, decimals, rule = 'sum', initial } = place.options;
  const isExpired = nowMs !== undefined && layout.isExpired(place, nowMs);
  if (ratio) {
    const source = isExpired ? new NaiveRecord(layout) : record;
    const [top, bottom] = layout.partsOf(place).map((part) => numberAt(source, part));
    if (bottom.value === 0) return { value: 0, isOnBoard: false, meetsThresholds: false };
    const value = quotient(top.value, bottom.value, decimals);
    return { value, isOnBoard: top.isOnBoard || bottom.isOnBoard, meetsThresholds: true };
  }
  const written = isExpired ? undefined : writtenAt(record, place);
  if (written !== undefined) return { value: written, isOnBoard: true, meetsThresholds: true };
  return { value: unwrittenValue(place), isOnBoard: false, meetsThresholds: rule === 'sum' || initial !== undefined };
}

const byName = (names, read) => Object.fromEntries(names.map((name) => [name, read(name)]));

/** What `get` gives for a place. */
export function valueAt(record, place, nowMs?) {
  const { kind, group, options } = place;
  const beside = (parts) => valueAt(record, record.layout.beside(place, parts), nowMs);
  if (kind === 'preset') return group.presets[place.name].every((name) => beside({ name }));
  if (kind === 'exclusive') return group.exclusive[place.name].find((name) => beside({ name })) ?? null;
  if (kind === 'activity') return byName(Object.keys(group.values), (name) => beside({ name }));
  if (kind === 'group') {
    const read = (member) => beside(group.kind === 'matrix' ? { activity: member, name: '*' } : { name: member });
    return byName(record.membersOf(group), read);
  }
  const { value } = numberAt(record, place, nowMs);
  return kind === 'value' && options.type === 'flag' ? value === 1 : value;
}

export function get(record, path, nowMs) {
  if (path !== undefined) return valueAt(record, record.layout.placeAt(path, nowMs), nowMs);
  return byName(Object.keys(record.layout.groups), (group) => get(record, group, nowMs));
}

/** Every single value that reads differently in the second record. */
export function changesBetween(before, after, nowMs) {
  return [...new Set([...before.written.keys(), ...after.written.keys()])]
    .filter((path) => before.written.get(path) !== after.written.get(path))
    .map((path) => after.layout.place(path))
    .map((place) => ({ path: place.path, before: valueAt(before, place, nowMs), after: valueAt(after, place, nowMs) }))
    .filter((change) => change.before !== change.after);
}
