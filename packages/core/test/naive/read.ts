import { isWindow, unitOf } from './calendar.js';
import { fold, quotient } from './numbers.js';
import { NaiveRecord } from './record.js';
import { Refusal } from './refusal.js';
import { streakAt } from './streaks.js';

/** What is written at a place or rolls up to it. Undefined if nothing is. */
function writtenAt(record, place) {
  if (isWindow(place.period))
    return fold(
      place.options,
      record.periodsOf(place).map((period) => writtenAt(record, period)),
    );
  if (place.kind === 'value') return record.written.get(place.path)?.value;
  if (place.options.rule === 'last') return record.lastWritten.get(place.path);
  const values = record.writtenUnder(place).map((value) => writtenAt(record, value));
  return fold(place.options, values);
}

/** A sum starts from `initial` only in its own all-time value. */
export function unwrittenValue({ kind, period, options: { rule = 'sum', initial = 0 } }) {
  return rule === 'sum' && (period !== undefined || kind !== 'value') ? 0 : initial;
}

/** Undefined if the ratio has no value. */
export function ratioOf({ decimals, whenZero }, top, bottom) {
  return bottom === 0 && !whenZero ? undefined : quotient(top, bottom || 1, decimals);
}

/**
 * A number, or a flag as 0 or 1: `{ value, isOnBoard, meetsThresholds }`.
 * @param nowMs The clock that `keep` and streaks go by. Without it, no period has expired.
 * @param atMs The time at which a streak is to have been alive.
 */
export function numberAt(record, place, nowMs?, atMs = nowMs) {
  const { layout } = record;
  const { ratio, streak, levels, rule = 'sum', initial } = place.options;
  if (streak) {
    const value = streakAt(record, place, nowMs, atMs);
    return { value, isOnBoard: value > 0, meetsThresholds: true };
  }
  if (levels) {
    const [own, newcomers] = [record, new NaiveRecord(layout)].map((one) =>
      numberAt(one, layout.sourceOf(place), nowMs, atMs),
    );
    const levelOf = ({ value, meetsThresholds }) =>
      (initial ?? 0) + levels.thresholds.filter((threshold) => meetsThresholds && value >= threshold).length;
    return {
      value: levelOf(own),
      isOnBoard: own.isOnBoard || levelOf(own) !== levelOf(newcomers),
      meetsThresholds: true,
    };
  }
  const isExpired = nowMs !== undefined && layout.isExpired(place, nowMs);
  if (ratio) {
    const source = isExpired ? new NaiveRecord(layout) : record;
    const [top, bottom] = layout.partsOf(place).map((part) => numberAt(source, part));
    const value = ratioOf(place.options, top.value, bottom.value);
    if (value === undefined) return { value: 0, isOnBoard: false, meetsThresholds: false };
    return { value, isOnBoard: top.isOnBoard || bottom.isOnBoard, meetsThresholds: true };
  }
  const written = isExpired ? undefined : writtenAt(record, place);
  if (written !== undefined) return { value: written, isOnBoard: true, meetsThresholds: true };
  return { value: unwrittenValue(place), isOnBoard: false, meetsThresholds: rule === 'sum' || initial !== undefined };
}

const byName = (names, read) => Object.fromEntries(names.map((name) => [name, read(name)]));

/** What `get` gives for a place. */
export function valueAt(record, place, nowMs?, atMs = nowMs) {
  const { kind, group, options } = place;
  const beside = (parts) => valueAt(record, record.layout.beside(place, parts), nowMs, atMs);
  if (kind === 'preset') return group.presets[place.name].every((name) => beside({ name }));
  if (kind === 'exclusive') return group.exclusive[place.name].find((name) => beside({ name })) ?? null;
  if (kind === 'activity' || (kind === 'group' && group.kind === 'counters')) {
    const columns = record.layout.columnsOf(place, place.period && unitOf(place.period));
    return byName(
      columns.map(({ name }) => name),
      (name) => beside({ name }),
    );
  }
  if (kind === 'group') {
    const read = (member) => beside(group.kind === 'matrix' ? { activity: member, name: '*' } : { name: member });
    return byName(record.membersRead(place, nowMs), read);
  }
  const { value } = numberAt(record, place, nowMs, atMs);
  return kind === 'value' && options.type === 'flag' ? value === 1 : value;
}

/** The place that a question names. A window is never cut short. */
export function placeAsked(layout, path, nowMs, atMs = nowMs) {
  const place = layout.placeAt(path, atMs);
  if (isWindow(place.period) && layout.isExpired(place, nowMs)) throw new Refusal('OUT_OF_RANGE');
  return place;
}

export function get(record, path, nowMs) {
  if (path !== undefined) return valueAt(record, placeAsked(record.layout, path, nowMs), nowMs);
  return byName(Object.keys(record.layout.groups), (group) => get(record, group, nowMs));
}

/** Every single value, streak and level that reads differently in the second record. */
export function changesBetween(before, after, nowMs) {
  const { layout } = after;
  const differing = (table) =>
    [...new Set([...before[table].keys(), ...after[table].keys()])]
      .filter((path) => before[table].get(path) !== after[table].get(path))
      .map((path) => layout.place(path));
  const places = [...differing('written'), ...differing('counted')];
  const levels = places.flatMap((place) => layout.siblingsWith('levels', place));
  return [...new Set([...places, ...levels])]
    .map((place) => ({ path: place.path, before: valueAt(before, place, nowMs), after: valueAt(after, place, nowMs) }))
    .filter((change) => change.before !== change.after);
}
